namespace Wavemend.Contracts.Results;

/// <summary>What a job analysed. A spectrum has no times and no gaps.</summary>
/// <param name="DurationS">Of the window, gaps included.</param>
/// <param name="BandHz">The first and the last bin.</param>
/// <param name="Noise">Where the density came from, in words.</param>
internal sealed record DataRecord(
    IReadOnlyList<string> Channels,
    double DurationS,
    double[] BandHz,
    string Noise)
{
    /// <summary>More gaps than this are counted and not listed, so that a result fits a message.</summary>
    public const int MostGapsListed = 5000;

    /// <summary>Its name in the pipeline.</summary>
    public string? Observation { get; init; }

    public string? Observable { get; init; }

    /// <summary>On the data's own clock. Models count time from it.</summary>
    public double? FirstSampleS { get; init; }

    public double? StepS { get; init; }

    /// <summary>The start and duration that the candidate asked for, if it did.</summary>
    public double[]? WindowS { get; init; }

    public double? Taper { get; init; }

    /// <summary>The approximate model's signal-to-noise ratio at the estimate, with the taper and without it.</summary>
    public TaperCost? TaperCost { get; init; }

    /// <summary>The share of all channels' samples that is in no gap.</summary>
    public double? DutyCycle { get; init; }

    public IReadOnlyList<ChannelGaps>? Gaps { get; init; }
}

internal sealed record TaperCost(double Snr, double SnrWithout)
{
    public double LostShare => 1 - Snr / SnrWithout;
}

/// <summary>The gaps that some channels have in common.</summary>
/// <param name="StartAndDurationS">For each gap, its first missing sample's time and its length.</param>
internal sealed record ChannelGaps(IReadOnlyList<string> Channels, int Count, IReadOnlyList<double[]> StartAndDurationS);
