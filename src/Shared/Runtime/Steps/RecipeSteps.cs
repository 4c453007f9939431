using Wavemend.Contracts.Arrow;
using Wavemend.Inference.Geometry;
using Wavemend.Inference.Jobs;
using Wavemend.Runtime.Storage;
using Wavemend.Waveforms.Models;

namespace Wavemend.Runtime.Steps;

/// <summary>Train's usual answer: a model to evaluate.</summary>
internal sealed record Trained(ErrorModel Model) : Decision;

/// <summary>
/// The two steps of a job. The workers run one at a time, with the store between them, and <c>infer</c> runs them all in memory;
/// both come through here, so both give the same samples. Whatever ends the job comes back as a failed <see cref="Outcome"/>.
/// </summary>
internal sealed class RecipeSteps(IRecipe recipe, Job job, IAccurateCalls calls, Workbench bench)
{
    /// <summary>A result lists this many failed calls. Its reason counts them all.</summary>
    private const int ListedFailures = 50;

    /// <summary>The last model of <see cref="RunToEnd"/>.</summary>
    public ErrorModel? Model { get; private set; }

    /// <summary>
    /// Whether a fault is the job's own, so that it would happen again. Its message is then the reason of a failed result.
    /// </summary>
    public static bool EndsJob(Exception fault) =>
        fault is JobFailedException or WaveformException or InvalidInputException or CorruptObjectException;

    /// <summary>A recipe reads every older version of its own state, and a newer one waits for an upgrade.</summary>
    public static void RequireKnownVersion(IRecipe recipe, ErrorModel? model)
    {
        if (model?.RecipeVersion > recipe.Version)
        {
            throw new NewerFormatException($"This model of the recipe '{recipe.Name}'", model.RecipeVersion, recipe.Version);
        }
    }

    /// <returns><see cref="Trained"/>, or a failed <see cref="Outcome"/>.</returns>
    public Decision Train(TrainingRequest request, ErrorModel? previous) =>
        Attempt(previous, new(request.Notes, isFirst: previous is null), (tally, accurate) =>
        {
            RequireMemory();
            var model = recipe.Train(tally.Counting(job), request, previous, accurate, tally.Counting(bench));
            tally.AddTo(model.Arrays);
            return new Trained(model);
        });

    /// <returns>The next <see cref="TrainingRequest"/>, or an <see cref="Outcome"/>.</returns>
    public Decision Evaluate(ErrorModel model) => Attempt(model, new(model.Arrays, isFirst: false), (tally, _) =>
    {
        var decision = recipe.Evaluate(tally.Counting(job), model, tally.Counting(bench));
        if (decision is TrainingRequest request)
        {
            tally.AddTo(request.Notes);
        }

        return decision is Outcome outcome ? WithFailedCalls(outcome, tally) with { ApproximateCalls = tally.ApproximateCalls } : decision;
    });

    /// <summary>Alternates the two steps until the job ends.</summary>
    public Outcome RunToEnd(TrainingRequest? first = null)
    {
        Decision decision = first ?? TrainingRequest.First;
        while (decision is not Outcome)
        {
            decision = Step(decision);

            // A step leaves half of its memory as garbage, which the collector would keep while the next takes as much again.
            if (decision is not Outcome && job.Data.Length > Surface.LongVector)
            {
                GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive);
            }
        }

        return (Outcome)decision;
    }

    /// <summary>A method of its own, so that the loop's stack does not keep the last model's waveforms alive.</summary>
    private Decision Step(Decision last) =>
        last is Trained trained ? Evaluate(Model = trained.Model) : Train((TrainingRequest)last, Model);

    private Outcome WithFailedCalls(Outcome outcome, Tally tally) =>
        outcome with { FailedCalls = [.. from number in tally.Failed.Take(ListedFailures) select calls.Recall(number)] };

    private Decision Attempt(ErrorModel? latest, Tally tally, Func<Tally, IAccurateCalls, Decision> step)
    {
        var accurate = new CountedCalls(calls, tally);
        try
        {
            RequireKnownVersion(recipe, latest);
            return step(tally, accurate);
        }
        catch (Exception fault) when (EndsJob(fault))
        {
            bench.Cancellation.ThrowIfCancellationRequested();
            var outcome = new Outcome(
                Verdict.Failed, fault.Message, Math.Max(accurate.Count, latest?.AccurateCalls ?? 0), latest?.Iteration + 1 ?? 0);
            return fault is CorruptObjectException ? outcome : WithFailedCalls(outcome, tally);
        }
        finally
        {
            // If the device has broken, its fault replaces whatever the step gave or threw.
            bench.Device.RequireSound();
        }
    }

    /// <summary>The limit is the container's, where there is one.</summary>
    private void RequireMemory()
    {
        var (needed, available) = (recipe.EstimateBytes(job), GC.GetGCMemoryInfo().TotalAvailableMemoryBytes);
        if (needed > available)
        {
            throw new JobFailedException(
                $"The job needs about {needed / 1e9:G3} GB of memory and this process may use {available / 1e9:G3} GB. "
                + "Give it more memory, or narrow the candidate's band_hz or window.");
        }
    }

    /// <summary>A step that fails leaves no model to say how many calls it had made.</summary>
    private sealed class CountedCalls(IAccurateCalls calls, Tally tally) : IAccurateCalls
    {
        /// <summary>One more than the highest number that was handed out.</summary>
        public int Count { get; private set; }

        public IEnumerable<AccurateCall> Make(int firstNumber, IReadOnlyList<double[]> points)
        {
            foreach (var call in calls.Make(firstNumber, points))
            {
                Count = Math.Max(Count, call.Number + 1);
                if (call.Spectrum is null)
                {
                    tally.NoteFailure(call.Number);
                }

                yield return call;
            }
        }

        public AccurateCall Recall(int number) => calls.Recall(number);
    }
}
