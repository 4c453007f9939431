using Wavemend.Inference.Corrections;
using Wavemend.Inference.Geometry;
using Wavemend.Inference.Jobs;
using Wavemend.Inference.Search;
using Wavemend.Inference.Training;
using Wavemend.Numerics.Algebra;

namespace Wavemend.Inference.Auto.Joining;

/// <summary>Gives a peak the correction of a finished one, if it is an image of that one under a symmetry of both models.</summary>
/// <remarks>The borrower is sampled and checked as any peak is. If its prior differs, its posterior drifts and it gets a batch.</remarks>
internal sealed class Borrowing(WaveformSpace space, CallLedger ledger)
{
    /// <summary>Two waveforms are the same within this: a twelfth of the error that held-out calls may show.</summary>
    private const double SameWaveform = 0.02;

    /// <summary>So many of the lender's last calls are made again at their images. They lie on the rim, in different tails.</summary>
    private const int Proofs = 2;

    /// <summary>The borrower's own first calls must be foreseen within this before any call is spent on a proof.</summary>
    private const double Promising = 0.25;

    /// <summary>Null if no lender is such an image.</summary>
    /// <param name="own">The borrower's correction from its first calls.</param>
    public TrainedState? From(IEnumerable<TrainedState> lenders, TrainedState own)
    {
        var promising =
            from lender in lenders
            where lender.HeldOut.Findings.All(finding => finding.Check.Passed)
            from map in MapsOnto(own.Candidate, lender.Candidate.Centre)
            where lender.Twins.TakeLast(Proofs).All(call => IsSymmetry(map, call.Point + call.Shift))
            let borrowed = Image(lender, map)
            where space.Parameters.Prior.Contains(borrowed.Peak.Centre) && Foresees(borrowed, own)
            select borrowed;
        return promising.FirstOrDefault() is { } first && IsProved(first)
            ? first with { HeldOut = first.HeldOut with { Calls = Proofs } }
            : null;
    }

    /// <summary>The maps that take a point onto a peak, with the whole turns that bring it to the peak's own branch.</summary>
    private IEnumerable<ImageMap> MapsOnto(StoredPeak peak, double[] point) =>
        from map in Images.Of(point, space.Parameters)
        let inPrior = map.IntoPrior(point, space.Parameters)
        where inPrior is not null
        let image = space.Parameters.NearestBranch(inPrior, peak.Centre)
        where peak.Frame.Length(image - peak.Centre) < PeakList.CoreSigmas
        select map with { Offsets = map.Offsets + (image - map.Map(point)) };

    private bool IsSymmetry(ImageMap map, double[] point) =>
        space.Approximate.TryAt(map.Map(point))?.DistanceTo(space.Approximate.At(point)) < SameWaveform;

    private bool Foresees(TrainedState borrowed, TrainedState own)
    {
        var call = ledger.Recall(own.Twins[^1].Number, own.Twins[^1].Point);
        return new CorrectedModel(space, borrowed.Correction).Predict(call.Point).Waveform.DistanceTo(call.Waveform) < Promising;
    }

    private bool IsProved(TrainedState borrowed)
    {
        space.Bench.Report(new StageProgress("Testing a symmetry of the accurate model"));
        StoredTwin[] lent = [.. borrowed.Twins.TakeLast(Proofs)];
        var calls = ledger.Make([.. lent.Select(twin => twin.Point)], Proofs);
        return calls.Count == Proofs && calls.Zip(lent).All(pair =>
            pair.First.Waveform.DistanceTo(ledger.Recall(pair.Second.Number, pair.Second.Point).Waveform) < SameWaveform);
    }

    /// <summary>Points are mapped, and steps between them change sign. Whatever is a waveform stays as it is.</summary>
    private static TrainedState Image(TrainedState state, ImageMap map)
    {
        var correction = state.Correction;
        Kriging Turned(Kriging process) => new(
            [.. process.Inputs.Select(input => input.Select((value, j) => j < map.Signs.Length ? map.Signs[j] * value : value).ToArray())],
            process.Outputs,
            process.Kernel);
        StoredPeak Moved(StoredPeak peak) => new(map.Map(peak.Centre), map.Map(peak.Frame));

        var tested = state.Tested!;
        return state with
        {
            Correction = correction with
            {
                Centre = map.Map(correction.Centre),
                TwinFrame = map.Map(correction.TwinFrame),
                FirstShift = map.Signs * correction.FirstShift,
                Shifts = Turned(correction.Shifts),
                Remainders = Turned(correction.Remainders),
            },
            Peak = Moved(state.Peak),
            Candidate = Moved(state.Candidate),
            Leash = state.Leash with { Anchor = map.Signs * state.Leash.Anchor },
            Twins = [.. state.Twins.Select(twin => new StoredTwin(twin.Number, map.Map(twin.Point), map.Signs * twin.Shift))],
            EarlierTest = state.EarlierTest is { } test
                ? test with { Peak = Moved(test.Peak), Population = [.. test.Population.Select(map.Map)] }
                : null,
            Tested = new(
                new(map.Map(tested.Chart.Anchor), map.Map(tested.Chart.Frame)),
                [.. tested.Population.Select(map.Map)],
                [.. tested.Twins.Select(map.Map)]),
        };
    }
}
