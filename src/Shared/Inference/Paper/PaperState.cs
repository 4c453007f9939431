using Wavemend.Inference.Checks;
using Wavemend.Inference.Jobs;
using Wavemend.Inference.Training;

namespace Wavemend.Inference.Paper;

/// <summary>What the paper's Train hands to Evaluate, and to its own next iteration.</summary>
internal sealed record PaperState
{
    public required DifferenceProcess Process { get; init; }

    /// <summary>The corrected model's best fit.</summary>
    public required StoredPeak Peak { get; init; }

    /// <summary>The approximate model's best fit.</summary>
    public required StoredPeak Candidate { get; init; }

    /// <summary>𝒩.</summary>
    public required double NoisePower { get; init; }

    /// <summary>γ.</summary>
    public required double Gamma { get; init; }

    /// <summary>The most that compression lost of any training difference.</summary>
    public required double CompressionError { get; init; }

    /// <summary>How many training sets have been made, this process's included.</summary>
    public required int TrainingSets { get; init; }

    public required int FailedCalls { get; init; }

    /// <summary>This process's error at held-out calls. Null until it is the last process, and has been tested.</summary>
    public HeldOutError? HeldOut { get; init; }

    public static PaperState From(NamedArrays arrays) => new()
    {
        Process = DifferenceProcess.From(arrays.Part("process")),
        Peak = StoredPeak.From(arrays.Part("peak")),
        Candidate = StoredPeak.From(arrays.Part("candidate")),
        NoisePower = arrays.Number("noise_power"),
        Gamma = arrays.Number("gamma"),
        CompressionError = arrays.Number("compression_error"),
        TrainingSets = (int)arrays.Number("training_sets"),
        FailedCalls = (int)arrays.Number("failed_calls"),
        HeldOut = arrays.Rows("held_out").Select(HeldOutError.From).SingleOrDefault(),
    };

    public NamedArrays ToArrays() => new NamedArrays()
        .Add("process", Process.ToArrays())
        .Add("peak", Peak.ToArrays())
        .Add("candidate", Candidate.ToArrays())
        .Add("noise_power", NoisePower)
        .Add("gamma", Gamma)
        .Add("compression_error", CompressionError)
        .Add("training_sets", TrainingSets)
        .Add("failed_calls", FailedCalls)
        .Add("held_out", HeldOut is null ? [] : new[] { HeldOut.ToRow() });
}
