using Wavemend.Faults;
using Wavemend.Inference.Auto.Inheriting;
using Wavemend.Inference.Auto.Joining;
using Wavemend.Inference.Geometry;
using Wavemend.Inference.Jobs;
using Wavemend.Inference.Sampling.Charts;
using Wavemend.Inference.Training;

namespace Wavemend.Inference.Auto;

/// <summary>
/// The default recipe: it learns the model error as a shift of the parameters and a small remainder, with nothing set by hand.
/// It does so for each peak that could matter, and joins the peaks by their evidences.
/// </summary>
internal sealed class AutoRecipe : IRecipe, IBuildsOn
{
    /// <summary>For each peak: room for every batch that the recipe will try with 14 parameters.</summary>
    private const int DefaultBudget = 200;

    /// <summary>Train holds each call, its twin's waveform, its remainder and a share of the basis.</summary>
    private const int VectorsPerCall = 4;

    /// <summary>More than this many batches are rare, and a job that needs them is seldom trusted.</summary>
    private const int TypicalBatches = 4;

    public string Name => "auto";

    public int Version => 2;

    public static int Budget(JobSettings settings, int peaks) => settings.MaxAccurateCalls ?? peaks * DefaultBudget;

    public IEnumerable<InputFault> Check(JobSettings settings) => settings.RecipeOptions.Keys
        .Select(name => new InputFault(
            $"recipe_options.{name}", $"the recipe {Name} has no options", "Remove it, or name the recipe that it belongs to."));

    public long EstimateBytes(Job job)
    {
        var dimension = job.Templates.Parameters.Count;
        var training = VectorsPerCall * Math.Min(Budget(job.Settings, peaks: 1), TypicalBatches * CallLedger.BatchSize(dimension));
        var charting = ChartBuilder.MaxRank + 2 * ChartBuilder.BatchSize;
        return (Math.Max(training, charting) + 6L * dimension) * job.Data.Length * sizeof(double);
    }

    public ErrorModel Train(Job job, TrainingRequest request, ErrorModel? previous, IAccurateCalls accurate, Workbench bench)
    {
        var training = new JoinedTraining(new WaveformSpace(job.Templates, bench), job, EarlierPeak.AllIn(request), previous, accurate);
        var state = training.Train(request);
        return new ErrorModel(Name, Version, request.Iteration, training.Spent, state.ToArrays());
    }

    /// <summary>A model of version 1 goes back to Train with no points, to have its search.</summary>
    public Decision Evaluate(Job job, ErrorModel model, Workbench bench) => JoinedState.From(model.Arrays) is { } state
        ? new JoinedEvaluation(new WaveformSpace(job.Templates, bench), job, model, state).Decide()
        : new TrainingRequest(model.Iteration + 1, [], new NamedArrays());

    public Inheritance Inherit(ErrorModel model, bool callsServe) => EarlierPeak.AllOf(model, callsServe);

    public ICorrectedWaveforms Open(TemplateFamily templates, ErrorModel model, Workbench bench)
    {
        var states = JoinedState.From(model.Arrays)?.Peaks.Select(peak => peak.Measured?.State).OfType<TrainedState>();
        return new TrainedRegions(new WaveformSpace(templates, bench), [.. states ?? [TrainedState.From(model.Arrays)]]);
    }
}
