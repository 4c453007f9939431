using System.Numerics;

namespace Wavemend.Waveforms.Signals;

/// <summary>Named channels on one grid, as h̃_k = dt Σⱼ hⱼ e^(−2πi jk/N) in 1/Hz, with time counted from the data's start.</summary>
/// <param name="Values">All bins of the first channel, then all bins of the next.</param>
internal sealed record Spectrum(FrequencyGrid Grid, IReadOnlyList<string> Channels, Complex[] Values)
{
    public Span<Complex> Channel(int index) => Values.AsSpan(index * Grid.Bins, Grid.Bins);
}
