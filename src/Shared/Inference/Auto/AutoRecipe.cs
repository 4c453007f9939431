using Wavemend.Faults;
using Wavemend.Inference.Auto.Inheriting;
using Wavemend.Inference.Auto.Joining;
using Wavemend.Inference.Auto.Reweighting;
using Wavemend.Inference.Geometry;
using Wavemend.Inference.Jobs;
using Wavemend.Inference.Search;
using Wavemend.Inference.Training;

namespace Wavemend.Inference.Auto;

/// <summary>
/// The default recipe: it learns the model error as a shift of the parameters and a small remainder, with nothing set by hand.
/// It does so for each peak that could matter, and joins the peaks by their evidences. A broad posterior is reweighted instead.
/// </summary>
internal sealed class AutoRecipe : IRecipe, IBuildsOn
{
    /// <summary>For each peak: room for every batch that the recipe will try with 14 parameters.</summary>
    private const int DefaultBudget = 200;

    /// <summary>Train holds each call's remainder, and its share of the last basis and of the new one.</summary>
    private const int VectorsPerCall = 3;

    /// <summary>The probes of two corrections, a chart's tangents and those of a fit.</summary>
    private const int VectorsPerParameter = 4;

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
        var working = VectorsPerParameter * dimension + Surface.VectorsInUse(job.Data.Length, basisCount: 0);
        return (long)(training + working) * job.Data.Length * sizeof(double);
    }

    public ErrorModel Train(Job job, TrainingRequest request, ErrorModel? previous, IAccurateCalls accurate, Workbench bench)
    {
        var space = new WaveformSpace(job.Templates, bench);
        var choice = new RegimeChoice(space, job, accurate);
        ErrorModel Reweighted(Breadth breadth, CallLedger ledger, Func<ReweightingTraining, ReweightedState> train)
        {
            var arrays = train(new ReweightingTraining(space, job, breadth, ledger)).ToArrays();
            return new(Name, Version, request.Iteration, ledger.Spent, arrays);
        }

        if (previous is not null && ReweightedState.From(space, previous.Arrays) is { } last)
        {
            var ledger = choice.Ledger(previous.AccurateCalls, last.FailedCalls);
            return Reweighted(last.Breadth, ledger, training => training.Continue(last, TestBatch.From(request)));
        }

        var (fit, earlier, inherited) = (PeakSearch.FitFromEstimate(space, job), EarlierPeak.AllIn(request), EarlierCalls.In(request));
        if (previous is null && earlier.Count == 0 && choice.AtStart(fit, inherited.Length > 0) is { } broad)
        {
            return Reweighted(broad.Breadth, broad.Ledger, training => training.Start(inherited));
        }

        var joined = new JoinedTraining(space, job, fit, earlier, previous, accurate);
        var state = joined.Train(request);
        return choice.After(state, joined.Spent) is { } late
            ? Reweighted(late.Breadth, late.Ledger, training => training.Start([]))
            : new(Name, Version, request.Iteration, joined.Spent, state.ToArrays());
    }

    /// <summary>A model of version 1 goes back to Train with no points, to have its search.</summary>
    public Decision Evaluate(Job job, ErrorModel model, Workbench bench)
    {
        var space = new WaveformSpace(job.Templates, bench);
        return ReweightedState.From(space, model.Arrays) is { } broad ? new ReweightingEvaluation(space, job, model, broad).Decide()
            : JoinedState.From(model.Arrays) is { } state ? new JoinedEvaluation(space, job, model, state).Decide()
            : new TrainingRequest(model.Iteration + 1, [], new NamedArrays());
    }

    public Inheritance Inherit(ErrorModel model, bool callsServe) => ReweightedState.TwinsIn(model.Arrays) is { } twins
        ? EarlierCalls.Of(callsServe ? twins : [])
        : EarlierPeak.AllOf(model, callsServe);

    public ICorrectedWaveforms Open(TemplateFamily templates, ErrorModel model, Workbench bench)
    {
        var space = new WaveformSpace(templates, bench);
        if (ReweightedState.From(space, model.Arrays) is { } broad)
        {
            return new ReweightedRegion(space, broad);
        }

        var states = JoinedState.From(model.Arrays)?.Peaks.Select(peak => peak.Measured?.State).OfType<TrainedState>();
        return new TrainedRegions(space, [.. states ?? [TrainedState.From(model.Arrays)]]);
    }
}
