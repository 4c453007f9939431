using Wavemend.Waveforms.Signals;

namespace Wavemend.Waveforms.Noise;

/// <summary>
/// Where the numbers of a whitened vector lie. Each channel is a spectrum of <paramref name="Bins"/> (re, im) pairs, 1/duration apart.
/// </summary>
/// <param name="StartSeconds">The time at which that spectrum's series starts, counted from the window's first sample.</param>
/// <param name="Band">The bins that lie in the band. Any others hold what gaps spread beyond it.</param>
internal sealed record WhitenedLayout(
    IReadOnlyList<string> Channels, int Bins, double FirstHz, double StartSeconds, double DurationSeconds, SampleRange Band)
{
    /// <summary>For each channel, the stretches in which whitened noise is absent or weakened, from the window's first sample.</summary>
    public IReadOnlyList<IReadOnlyList<(double From, double To)>> Silent { get; init; } = [.. Channels.Select(_ => new (double, double)[0])];

    /// <summary>The time of the window's first sample on the data's own clock.</summary>
    public double EpochSeconds { get; init; }

    /// <summary>The relative standard error of the density in one of its cells, if it was estimated from the data. Otherwise 0.</summary>
    public double DensityError { get; init; }

    public double FrequencyHz(double bin) => FirstHz + bin / DurationSeconds;

    /// <summary>The layout of the grid's own bins.</summary>
    public static WhitenedLayout Of(FrequencyGrid grid, IReadOnlyList<string> channels) =>
        new(channels, grid.Bins, grid.LowHz, 0, grid.DurationSeconds, new(0, grid.Bins));
}
