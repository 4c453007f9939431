using Wavemend.Faults;
using Wavemend.Inference.Geometry;
using Wavemend.Inference.Jobs;
using Wavemend.Inference.Training;
using Wavemend.Numerics.Devices;

namespace Wavemend.Inference.Paper;

/// <summary>
/// The method of Liu, Li and Chua (arXiv:2307.07233): a Gaussian process for the waveform difference, from thousands of calls.
/// </summary>
/// <remarks>Each training set is followed by held-out calls on its posterior, so the last Train only tests the last process.</remarks>
internal sealed class PaperRecipe : IRecipe
{
    public string Name => "paper";

    public int Version => 1;

    public bool RecallsCalls => false;

    /// <summary>The options fix the number of calls, so by default nothing else limits it.</summary>
    public static int Budget(JobSettings settings) => settings.MaxAccurateCalls ?? int.MaxValue;

    public IEnumerable<InputFault> Check(JobSettings settings)
    {
        var faults = new List<InputFault>();
        faults.Gather(() => PaperOptions.Read(settings.RecipeOptions));
        return faults;
    }

    public long EstimateBytes(Job job)
    {
        // Train holds the last basis and the new one, which may overshoot by a batch; and a batch's differences and new directions.
        var options = PaperOptions.Read(job.Settings.RecipeOptions);
        var points = (long)(options.Points * TrainingRegion.MostKept(options, job.Templates.Parameters.Count));
        var vectors = 2 * Math.Min(options.MaxRank, points) + 4 * TrainingSet.BatchSize
            + Surface.VectorsInUse(job.Data.Length, options.MaxRank);
        return sizeof(double) * (vectors * job.Data.Length + 2 * points * points);
    }

    public ErrorModel Train(Job job, TrainingRequest request, ErrorModel? previous, IAccurateCalls accurate, Workbench bench)
    {
        var space = new WaveformSpace(job.Templates, bench);
        var last = previous is null ? null : PaperState.From(previous.Arrays);

        // The ledger would count each batch from nought, so the training reports the progress of the whole set instead.
        var quiet = new WaveformSpace(job.Templates, bench with { Report = _ => { } });
        var ledger = new CallLedger(accurate, quiet, Budget(job.Settings), previous?.AccurateCalls ?? 0, last?.FailedCalls ?? 0);
        var options = PaperOptions.Read(job.Settings.RecipeOptions);
        var training = new PaperTraining(space, job.Data, ledger, options, job.Settings.Seed);
        var state = Solving(() => last is null ? training.Start(job.Start) : training.Continue(last, request));
        return new ErrorModel(Name, Version, request.Iteration, ledger.Spent, state.ToArrays());
    }

    public Decision Evaluate(Job job, ErrorModel model, Workbench bench) => Solving(() =>
    {
        using var evaluation = new PaperEvaluation(job, model, bench);
        return evaluation.Decide();
    });

    public ICorrectedWaveforms Open(TemplateFamily templates, ErrorModel model, Workbench bench) =>
        new PaperWaveforms(new WaveformSpace(templates, bench), PaperState.From(model.Arrays));

    private static T Solving<T>(Func<T> step)
    {
        try
        {
            return step();
        }
        catch (NotConvergedException fault)
        {
            throw new JobFailedException(
                $"{fault.Message} Raise recipe_options.nugget, or let it be fitted with the solver cholesky.", fault);
        }
    }
}
