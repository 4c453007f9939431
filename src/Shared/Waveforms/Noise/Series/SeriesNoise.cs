using Wavemend.Waveforms.Signals;

namespace Wavemend.Waveforms.Noise.Series;

/// <summary>All that the likelihood of a time series needs to know of its noise.</summary>
/// <param name="Samples">How many the window has, the missing ones included.</param>
internal sealed record SeriesNoise(int Samples, double StepSeconds, IReadOnlyList<ChannelNoise> Channels)
{
    /// <summary>What the templates do where the window's end meets its start.</summary>
    public TemplateEnds Ends { get; init; }

    /// <summary>See <see cref="WhitenedLayout.DensityError"/>.</summary>
    public double? DensityError { get; init; }
}

/// <param name="Density">Its times count from the window's first sample.</param>
/// <param name="Gaps">The missing samples, merged and in order.</param>
internal sealed record ChannelNoise(NoiseSurface Density, IReadOnlyList<SampleRange> Gaps)
{
    public bool IsSameAs(ChannelNoise other) => Gaps.SequenceEqual(other.Gaps) && Density.HasSameValues(other.Density);
}

/// <summary>A template is only its bins in the band, so it rings where a signal is cut off. See <see cref="EndDoubt"/>.</summary>
internal enum TemplateEnds
{
    /// <summary>The signal is faint at both ends of the window.</summary>
    Quiet,

    /// <summary>The window cuts through a loud signal.</summary>
    Cut,

    /// <summary>A loud signal sets in at the first sample, and has gone by the last.</summary>
    Onset,
}
