using Wavemend.Inference.Jobs;
using Wavemend.Inference.Sampling.Outlines;
using Wavemend.Inference.Search;

namespace Wavemend.Inference.Auto.Joining;

/// <summary>One peak of the approximate model, and how far the job has come with it.</summary>
internal sealed record PeakProgress(FoundPeak Approximate)
{
    /// <summary>Null until accurate calls have given its height.</summary>
    public MeasuredPeak? Measured { get; init; }

    public int Calls { get; init; }

    /// <summary>Whether its last calls could not be made or learned from. No more are tried.</summary>
    public bool IsAbandoned { get; init; }

    public static PeakProgress From(NamedArrays arrays) => new(FoundPeak.From(arrays.Part("approximate")))
    {
        Measured = arrays.Has("measured.residual") ? MeasuredPeak.From(arrays.Part("measured")) : null,
        Calls = (int)arrays.Number("calls"),
        IsAbandoned = arrays.Number("abandoned") != 0,
    };

    public NamedArrays ToArrays() => new NamedArrays()
        .Add("approximate", Approximate.ToArrays())
        .Add("measured", Measured?.ToArrays() ?? new())
        .Add("calls", Calls)
        .Add("abandoned", IsAbandoned ? 1 : 0);
}

/// <summary>A peak that has a correction, however rough.</summary>
/// <param name="Residual">|x − h|² at the corrected best fit.</param>
/// <param name="Remainder">|D| there, less its part along the tangents: the model error that no shift could take up.</param>
/// <param name="Batches">How many batches of held-out calls it has had.</param>
/// <param name="FirstError">The waveform error in the first of them: that of a correction from the first calls alone.</param>
internal sealed record MeasuredPeak(TrainedState State, double Residual, double Remainder, Outline Outline, int Batches, double? FirstError)
{
    public FoundPeak Fit => new(State.Peak.Centre, State.Peak.Frame, Residual);

    /// <summary>The waveform error in each batch.</summary>
    public double[] Errors { get; init; } = [];

    public static MeasuredPeak From(NamedArrays arrays) => new(
        TrainedState.From(arrays.Part("state")),
        arrays.Number("residual"),
        arrays.Number("remainder"),
        Outline.From(arrays.Part("outline")),
        (int)arrays.Number("batches"),
        arrays.OptionalNumber("first_error"))
    {
        Errors = arrays.Has("errors") ? arrays.Row("errors") : [],
    };

    public NamedArrays ToArrays() => new NamedArrays()
        .Add("state", State.ToArrays()).Add("residual", Residual).Add("remainder", Remainder).Add("outline", Outline.ToArrays())
        .Add("batches", Batches).AddOptional("first_error", FirstError).Add("errors", Errors);
}
