using Wavemend.Inference.Checks;
using Wavemend.Inference.Geometry;
using Wavemend.Inference.Jobs;
using Wavemend.Inference.Search;
using Wavemend.Numerics;

namespace Wavemend.Inference.Auto.Joining;

/// <summary>Evaluate for the whole posterior: ask for a batch on the heaviest peak that needs one, or else deliver them all.</summary>
internal sealed class JoinedEvaluation
{
    /// <summary>A correction that has not passed after this many batches is not converging.</summary>
    private const int MaxBatches = 10;

    private readonly WaveformSpace space;
    private readonly Job job;
    private readonly ErrorModel model;
    private readonly JoinedState state;
    private readonly PeakOdds odds;

    /// <summary>The peaks that matter and have a correction, heaviest first.</summary>
    private readonly List<int> kept;
    private readonly Territories territories;

    public JoinedEvaluation(WaveformSpace space, Job job, ErrorModel model, JoinedState state)
    {
        (this.space, this.job, this.model, this.state) = (space, job, model, state);
        odds = new PeakOdds(state.Peaks, space.Parameters, job.Data);
        bool IsUsable(int index) => state.Peaks[index] is { Measured: not null, IsAbandoned: false };

        // If no peak that matters could be corrected, the job still shows the one that it has.
        kept = [.. odds.Mattering.Where(IsUsable).DefaultIfEmpty(odds.Distinct.Where(IsUsable).MaxBy(odds.LogEvidence))];
        territories = new Territories([.. kept.Select(index => state.Peaks[index].Measured!.Outline)], space.Parameters);
    }

    /// <summary>A peak that has had a batch is finished before the next is begun. It is looked at again only for its samples.</summary>
    public Decision Decide()
    {
        var finished = state.Finished.ToHashSet();
        var looks = new List<FinishedPeak>();
        foreach (var index in kept.OrderBy(index => (finished.Contains(index), state.Peaks[index].Measured!.Batches == 0)).ToList())
        {
            if (Look(index) is not { } evaluation)
            {
                continue;
            }

            var stop = "";
            if (!evaluation.IsSettled)
            {
                var (points, tested) = evaluation.NextBatch();
                stop = ReasonToStop(index, points);
                if (stop.Length == 0)
                {
                    var notes = new BatchNotes(index, tested, [.. finished.Where(other => other != index).Order()]);
                    return new TrainingRequest(model.Iteration + 1, points, notes.ToArrays());
                }
            }

            finished.Add(index);
            looks.Add(new(index, evaluation, stop));
        }

        return new PeakJoin(space, job, state, odds).Deliver([.. looks.OrderBy(look => kept.IndexOf(look.Index))], model);
    }

    /// <summary>Null if a lesser peak cannot be sampled, which leaves it unresolved.</summary>
    private PeakEvaluation? Look(int index)
    {
        var (place, measured) = (kept.IndexOf(index), state.Peaks[index].Measured!);
        var isBest = index == kept.MinBy(other => odds.Fit(other).Residual);
        var surroundings =
            new Surroundings(territories.Outlines[place], territories.Of(place), territories.Touches(place), kept.Count == 1, isBest);
        var random = new RandomStream(job.Settings.Seed, $"{(index == 0 ? "" : $"peak {index}, ")}iteration {measured.Batches}");
        try
        {
            return new PeakEvaluation(space, job, measured.State, surroundings, random);
        }
        catch (JobFailedException fault) when (place > 0)
        {
            space.Bench.Report(new StageProgress($"Peak {index + 1} could not be sampled: {fault.Message}"));
            return null;
        }
    }

    /// <summary>Empty if the batch is to be made.</summary>
    private string ReasonToStop(int index, double[][] points)
    {
        var budget = AutoRecipe.Budget(job.Settings, state.Peaks.Count);
        var (needed, measured) = (model.AccurateCalls + CallPlacement.BatchOf(points), state.Peaks[index].Measured!);
        return !measured.State.HeldOut.IsSmall && Convergence.Diverging(measured.Errors) is { Length: > 0 } diverging ? diverging
            : needed > budget ? Judgement.BudgetTooSmall(budget, needed, "at least")
            : measured.Batches >= MaxBatches
                ? $"The correction did not converge in {MaxBatches} batches of calls: the accurate model may be noisy or not smooth."
            : "";
    }
}
