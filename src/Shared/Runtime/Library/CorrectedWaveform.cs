using System.Numerics;

namespace Wavemend;

/// <summary>The approximate waveform with its learned error removed.</summary>
public sealed class CorrectedWaveform
{
    internal CorrectedWaveform(IReadOnlyDictionary<string, Complex[]> channels, double variance) =>
        (Channels, Variance) = (channels, variance);

    /// <summary>Each channel's spectrum in 1/Hz, at <see cref="TrainedModel.FrequenciesHz"/>.</summary>
    public IReadOnlyDictionary<string, Complex[]> Channels { get; }

    /// <summary>σ²: half the expected ⟨δh|δh⟩ from the accurate waveform. Infinite if too few calls were made to tell.</summary>
    public double Variance { get; }
}
