using Wavemend.Inference.Auto.Inheriting;
using Wavemend.Inference.Checks;
using Wavemend.Inference.Jobs;
using Wavemend.Inference.Training;

namespace Wavemend.Inference.Auto;

/// <summary>An accurate call that the correction learned from. Its waveform stays in the store.</summary>
internal sealed record StoredTwin(int Number, double[] Point, double[] Shift)
{
    public static StoredTwin[] AllIn(NamedArrays arrays) => [.. arrays.Row("numbers").Zip(arrays.Rows("points"), arrays.Rows("shifts"))
        .Select(call => new StoredTwin((int)call.First, call.Second, call.Third))];

    public static NamedArrays ToArrays(IReadOnlyList<StoredTwin> twins) => new NamedArrays()
        .Add("numbers", twins.Select(twin => (double)twin.Number).ToArray())
        .Add("points", twins.Select(twin => twin.Point).ToArray())
        .Add("shifts", twins.Select(twin => twin.Shift).ToArray());
}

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

    /// <summary>An earlier job's test of this correction. Null once this job has made a whole batch of its own.</summary>
    public PassedTest? EarlierTest { get; init; }

    public static TrainedState From(NamedArrays arrays) => new()
    {
        Correction = ShiftCorrection.From(arrays.Part("correction")),
        Peak = StoredPeak.From(arrays.Part("peak")),
        Candidate = StoredPeak.From(arrays.Part("candidate")),
        Leash = new Leash(arrays.Row("leash.anchor"), arrays.Row("leash.lengths")),
        Twins = StoredTwin.AllIn(arrays.Part("calls")),
        EarlierTest = PassedTest.From(arrays.Part("earlier_test")),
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
        .Add("calls", StoredTwin.ToArrays(Twins))
        .Add("earlier_test", EarlierTest?.ToArrays() ?? new())
        .Add("held_out", HeldOut.ToRow())
        .AddOptional("peak_moved", PeakMoved)
        .Add("notes", Tested?.ToArrays() ?? new());
}
