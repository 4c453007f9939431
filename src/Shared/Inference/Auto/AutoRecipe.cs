using Wavemend.Faults;
using Wavemend.Inference.Geometry;
using Wavemend.Inference.Jobs;
using Wavemend.Inference.Sampling.Charts;
using Wavemend.Inference.Training;

namespace Wavemend.Inference.Auto;

/// <summary>
/// The default recipe: it learns the model error as a shift of the parameters and a small remainder, with nothing set by hand.
/// </summary>
internal sealed class AutoRecipe : IRecipe
{
    /// <summary>Room for every batch that the recipe will try with 14 parameters.</summary>
    private const int DefaultBudget = 200;

    /// <summary>Train holds each call, its twin's waveform, its remainder and a share of the basis.</summary>
    private const int VectorsPerCall = 4;

    /// <summary>More than this many batches are rare, and a job that needs them is seldom trusted.</summary>
    private const int TypicalBatches = 4;

    public string Name => "auto";

    public int Version => 2;

    public static int Budget(JobSettings settings) => settings.MaxAccurateCalls ?? DefaultBudget;

    public IEnumerable<InputFault> Check(JobSettings settings) => settings.RecipeOptions.Keys
        .Select(name => new InputFault(
            $"recipe_options.{name}", $"the recipe {Name} has no options", "Remove it, or name the recipe that it belongs to."));

    public long EstimateBytes(Job job)
    {
        var dimension = job.Templates.Parameters.Count;
        var training = VectorsPerCall * Math.Min(Budget(job.Settings), TypicalBatches * CallLedger.BatchSize(dimension));
        var charting = ChartBuilder.MaxRank + 2 * ChartBuilder.BatchSize;
        return (Math.Max(training, charting) + 6L * dimension) * job.Data.Length * sizeof(double);
    }

    public ErrorModel Train(Job job, TrainingRequest request, ErrorModel? previous, IAccurateCalls accurate, Workbench bench)
    {
        var space = new WaveformSpace(job.Templates, bench);
        var last = previous is null ? null : TrainedState.From(previous.Arrays);
        var ledger = new CallLedger(accurate, space, Budget(job.Settings), previous?.AccurateCalls ?? 0, last?.FailedCalls ?? 0);
        var training = new AutoTraining(space, job.Data, ledger, job.Settings.Seed);
        var state = last is null
            ? training.Start(job.Start)
            : training.Continue(last, request.Points, SampledPosterior.From(request.Notes));
        return new ErrorModel(Name, Version, request.Iteration, ledger.Spent, state.ToArrays());
    }

    public Decision Evaluate(Job job, ErrorModel model, Workbench bench) => new AutoEvaluation(job, model, bench).Decide();

    public ICorrectedWaveforms Open(TemplateFamily templates, ErrorModel model, Workbench bench) =>
        new TrainedRegion(new WaveformSpace(templates, bench), TrainedState.From(model.Arrays));
}
