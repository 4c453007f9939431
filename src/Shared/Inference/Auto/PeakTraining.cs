using Wavemend.Inference.Auto.Inheriting;
using Wavemend.Inference.Checks;
using Wavemend.Inference.Corrections;
using Wavemend.Inference.Geometry;
using Wavemend.Inference.Jobs;
using Wavemend.Inference.Sampling;
using Wavemend.Inference.Training;
using Wavemend.Numerics;
using Wavemend.Numerics.Algebra;

namespace Wavemend.Inference.Auto;

/// <summary>
/// The training half of the recipe for one peak: make calls, judge the last model by them, learn from them, and find the new peak.
/// </summary>
internal sealed class PeakTraining(WaveformSpace space, double[] data, CallLedger ledger, long seed)
{
    /// <summary>
    /// Each call removes most of the remaining shift, so a model that is still out of phase after these will not come in.
    /// </summary>
    private const int MaxLocatingCalls = 4;

    /// <summary>An imitation that leaves more than this share of the accurate waveform's power is not a twin of it.</summary>
    private const double MaxRemainderShare = 0.5;

    /// <summary>
    /// Until a posterior has been sampled, a best waveform further than this from every accurate call gets a call of its own.
    /// </summary>
    private const double FirstReach = 3;

    /// <summary>The same once the calls lie on a posterior's rim, which is about this far from its peak.</summary>
    private const double LaterReach = 5;

    /// <summary>In marginal σ. A correction learned at one place is not followed further than this without a new accurate call.</summary>
    private const double TrustedSigmas = 10;

    private const int MaxRecentrings = 8;

    /// <summary>
    /// One fit fills the gaps that another leaves between its parallel parts. Long waveforms leave few gaps, and take much memory.
    /// </summary>
    private int TwinsAtOnce => data.Length > Surface.LongVector ? 1 : 2;

    /// <summary>The first iteration: from the approximate model's best fit, and what an earlier job learned there.</summary>
    public TrainedState Start(Peak candidate, EarlierPeak? earlier)
    {
        var finder = new TwinFinder(space, Leash.For(space, candidate.Centre, candidate.Frame));
        List<StoredTwin> twins;
        PeakGuess guess;
        if (earlier is { Twins.Count: > 0 })
        {
            // The best imitation of a call depends on the noise and the gaps, so each twin is found again.
            finder = finder with { Leash = finder.Leash with { Anchor = earlier.Anchor } };
            twins = TwinsFrom(finder, earlier.Twins, candidate.Frame);
            guess = new(candidate.Frame.Into(space.Parameters.Valid, candidate.Centre - earlier.Shift), candidate.Centre, candidate.Frame);
        }
        else
        {
            (finder, var first) = Locate(finder, candidate, earlier?.Shift ?? new double[candidate.Centre.Length]);
            twins = [first];
            guess = new(first.Point, first.Point + first.Shift, candidate.Frame);
        }

        var (correction, peak, _) = Learn(finder, twins, guess, twins.Count == 1 ? FirstReach : LaterReach);
        return new TrainedState
        {
            Correction = correction,
            Peak = new StoredPeak(peak.Centre, peak.Frame),
            Candidate = new StoredPeak(candidate.Centre, candidate.Frame),
            Leash = finder.Leash,
            Twins = [.. twins],
            HeldOut = HeldOutError.None,
            EarlierTest = earlier?.Test,
        };
    }

    /// <summary>A later iteration: a batch of calls at the requested points, the rest of which are spares.</summary>
    public TrainedState Continue(TrainedState last, IReadOnlyList<double[]> points, SampledPosterior? tested)
    {
        var finder = new TwinFinder(space, last.Leash);
        var model = new CorrectedModel(space, last.Correction);
        var frame = last.Peak.Frame;
        var earlierTest = CallPlacement.IsTopUp(points) ? last.EarlierTest : null;
        var (foreseen, heldOut) =
            Test(model, points, needed: earlierTest is null ? CallLedger.BatchSize(frame.Dimension) : CallPlacement.TopUpCalls);

        // An earlier job's calls that foresee this job's so badly are of another model, such as one with other discrete choices.
        List<StoredTwin> twins =
            [.. last.Twins.Where(twin => twin.Number >= 0 || last.HeldOut.Calls > 0 || heldOut.IsSmall || foreseen.Length == 0)];
        var found = TwinsFrom(finder, foreseen, frame);
        if (last.HeldOut.Calls == 0 && twins.Count > 0 && found.Exists(twin => HasTurned(twin, last.Correction)))
        {
            space.Bench.Report(new StageProgress("Counting the turns between the two models' phases"));
            var nearest = twins.MinBy(twin => frame.Length(twin.Point - last.Peak.Centre))!;
            var unwinding = new Unwinding(space.Parameters, nearest.Point, frame.Sigmas);
            found = unwinding.Follow(
                [(nearest.Point, nearest.Shift)],
                [.. unwinding.Ladder(ledger, points), .. foreseen.Select(Recall)],
                (call, shift) => Stored(finder.Find(call, call.Point + shift, frame)),
                twin => twin.Shift);
        }

        twins.AddRange(found);
        var guess = new PeakGuess(last.Peak.Centre, last.Correction.Twin(last.Peak.Centre), frame);
        var (correction, peak, recentred) = Learn(finder, twins, guess, LaterReach);
        return last with
        {
            Correction = correction,
            Peak = new StoredPeak(peak.Centre, peak.Frame),
            Twins = [.. twins],
            HeldOut = earlierTest is null ? heldOut : heldOut.AtLeast(earlierTest.Error),
            EarlierTest = earlierTest,
            PeakMoved = recentred ? null : peak.Waveform.DistanceTo(model.Predict(last.Peak.Centre).Waveform),
            Tested = tested,
        };
    }

    private static StoredTwin Stored(Twin twin) => new(twin.Call.Number, twin.Call.Point, twin.Shift);

    private WhitenedCall Recall(StoredTwin twin) => ledger.Recall(twin.Number, twin.Point);

    /// <summary>Makes a batch and measures a model by it. Of each call it keeps only the twin that the model foresees.</summary>
    private (StoredTwin[] Foreseen, HeldOutError Error) Test(CorrectedModel model, IReadOnlyList<double[]> points, int needed)
    {
        var calls = ledger.Make(points, CallPlacement.BatchOf(points));
        return (
            [.. calls.Select(call => new StoredTwin(call.Number, call.Point, model.Correction.Twin(call.Point) - call.Point))],
            HeldOutError.Measure(model, data, calls.Select(call => (call.Point, call.Waveform)), needed));
    }

    /// <summary>Whether a twin's phases alone, as the last correction foresaw them, put it a radian or more from its call.</summary>
    private bool HasTurned(StoredTwin twin, ShiftCorrection last)
    {
        var foreseen = last.Shift(twin.Point);
        double[] shift =
            [.. twin.Shift.Select((own, j) => space.Parameters.Period(j) is not null && space.Parameters.IsEndless(j) ? foreseen[j] : own)];
        var imitation = new Lazy<double[]>(() => space.Approximate.At(twin.Point + twin.Shift));
        double Turn(double[] other) => space.Approximate.TryAt(twin.Point + other)?.DistanceTo(imitation.Value) / imitation.Value.Norm ?? 0;
        return !shift.SequenceEqual(twin.Shift) && Turn(foreseen) > Unwinding.LostTurn && Turn(shift) > Unwinding.LostTurn;
    }

    /// <summary>Each call's twin, from a guess of it.</summary>
    private List<StoredTwin> TwinsFrom(TwinFinder finder, IReadOnlyList<StoredTwin> guesses, Frame frame)
    {
        var twins = new List<StoredTwin>();
        foreach (var pair in guesses.Chunk(TwinsAtOnce))
        {
            space.Bench.Report(new StageProgress("Finding each call's twin", twins.Count, guesses.Count));
            twins.AddRange(Threads.Map(
                [.. pair.Select(guess => (Call: Recall(guess), guess.Shift))],
                each => Stored(finder.Find(each.Call, each.Call.Point + each.Shift, frame))));
        }

        return twins;
    }

    /// <summary>Calls at the candidate less the latest shift, until a call is in phase with the candidate's waveform.</summary>
    private (TwinFinder Finder, StoredTwin Twin) Locate(TwinFinder finder, Peak candidate, double[] shift)
    {
        for (var attempt = 0; attempt < MaxLocatingCalls; attempt++)
        {
            var call = ledger.MakeNear(candidate.Centre - shift, candidate.Frame, seed)
                ?? throw new JobFailedException(
                    $"{Judgement.BudgetRanOut(ledger.Budget)} No accurate waveform had come into phase with the data yet.");
            space.Bench.Report(new StageProgress("Aligning the two models"));
            (finder, var twin) = finder.FindFirst(call, call.Point + shift, candidate.Frame);
            var inPhase = twin.Imitation.SquaredDistanceTo(candidate.Waveform) < Alignment.InPhaseShare * call.Waveform.NormSquared;
            if (inPhase && twin.RemainderShare < MaxRemainderShare)
            {
                return (finder, Stored(twin));
            }

            shift = twin.Shift;
        }

        throw new JobFailedException(
            $"The two models could not be brought into phase in {MaxLocatingCalls} accurate calls. Check that they describe the same "
            + "source with the same units and "
            + $"conventions. {EdgeCheck.Hint(space.Parameters, candidate.Centre, candidate.Frame)}".TrimEnd());
    }

    /// <summary>Trains and fits the data. While the best fit is far from every call, calls there and does both again.</summary>
    /// <returns>The last correction and its peak, and whether the peak had left the calls behind.</returns>
    private (ShiftCorrection Correction, Peak Peak, bool Recentred) Learn(
        TwinFinder finder, List<StoredTwin> twins, PeakGuess guess, double reach)
    {
        var recentrings = 0;
        while (true)
        {
            var (correction, peak) = TrainAndFit(twins, guess);
            if (twins.FindLastIndex(twin => Recall(twin).Waveform.DistanceTo(peak.Waveform) < reach) >= 0)
            {
                return (correction, peak, recentrings > 0);
            }

            var call = recentrings < MaxRecentrings ? ledger.MakeNear(peak.Centre, peak.Frame, seed) : null;
            if (call is null)
            {
                return (correction, peak, true);
            }

            twins.Add(Stored(finder.Find(call, correction.Twin(call.Point), peak.Frame)));
            guess = new(peak.Centre, peak.Frame.Into(space.Parameters.Valid, correction.Twin(peak.Centre)), peak.Frame);
            reach = FirstReach;
            recentrings++;
        }
    }

    private (ShiftCorrection Correction, Peak Peak) TrainAndFit(List<StoredTwin> twins, PeakGuess guess)
    {
        space.Bench.Report(new StageProgress("Training the Gaussian processes"));
        var correction = ShiftCorrection.Train(space, ledger, twins, guess.Centre, guess.Twin, guess.Frame);
        var start = guess.Frame.Into(space.Parameters.Valid, guess.Twin - correction.Shift(guess.Centre));
        return (correction, Peak.Find(new CorrectedModel(space, correction), data, start, guess.Frame, TrustedSigmas));
    }

    /// <summary>Where the corrected model's peak is expected, with its twin and its frame.</summary>
    private sealed record PeakGuess(double[] Centre, double[] Twin, Frame Frame);
}
