using Wavemend.Inference.Checks;
using Wavemend.Inference.Jobs;
using Wavemend.Inference.Training;

namespace Wavemend.Inference.Auto;

/// <summary>An accurate call that the correction learned from. Its waveform stays in the store.</summary>
internal sealed record StoredTwin(int Number, double[] Point, double[] Shift);

/// <summary>What Train has learned of one peak, for Evaluate and for its own next iteration.</summary>
internal sealed record TrainedState
{
    public required ShiftCorrection Correction { get; init; }

    /// <summary>The corrected model's best fit.</summary>
    public required StoredPeak Peak { get; init; }

    /// <summary>The approximate model's best fit.</summary>
    public required StoredPeak Candidate { get; init; }

    public required Leash Leash { get; init; }

    public required IReadOnlyList<StoredTwin> Twins { get; init; }

    /// <summary>The previous model's error at this iteration's calls.</summary>
    public required HeldOutError HeldOut { get; init; }

    /// <summary>The posterior that those calls were placed on. Null in the first iteration.</summary>
    public SampledPosterior? Tested { get; init; }

    /// <summary>How far the best waveform is from the previous model's. Null if the peak lies where no posterior was sampled.</summary>
    public double? PeakMoved { get; init; }

    public static TrainedState From(NamedArrays arrays) => new()
    {
        Correction = ShiftCorrection.From(arrays.Part("correction")),
        Peak = StoredPeak.From(arrays.Part("peak")),
        Candidate = StoredPeak.From(arrays.Part("candidate")),
        Leash = new Leash(arrays.Row("leash.anchor"), arrays.Row("leash.lengths")),
        Twins = [.. arrays.Row("calls.numbers").Zip(arrays.Rows("calls.points"), arrays.Rows("calls.shifts"))
            .Select(call => new StoredTwin((int)call.First, call.Second, call.Third))],
        HeldOut = HeldOutError.From(arrays.Row("held_out")),
        Tested = SampledPosterior.From(arrays.Part("notes")),

        // Version 1 stored an infinity where there is no distance.
        PeakMoved = arrays.Row("peak_moved").Where(double.IsFinite).Cast<double?>().SingleOrDefault(),
    };

    public NamedArrays ToArrays() => new NamedArrays()
        .Add("correction", Correction.ToArrays())
        .Add("peak", Peak.ToArrays())
        .Add("candidate", Candidate.ToArrays())
        .Add("leash.anchor", Leash.Anchor)
        .Add("leash.lengths", Leash.Lengths)
        .Add("calls.numbers", Twins.Select(twin => (double)twin.Number).ToArray())
        .Add("calls.points", Twins.Select(twin => twin.Point).ToArray())
        .Add("calls.shifts", Twins.Select(twin => twin.Shift).ToArray())
        .Add("held_out", HeldOut.ToRow())
        .AddOptional("peak_moved", PeakMoved)
        .Add("notes", Tested?.ToArrays() ?? new());
}
