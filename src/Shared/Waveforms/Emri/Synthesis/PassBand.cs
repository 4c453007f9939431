using System.Runtime.CompilerServices;
using Wavemend.Numerics.Vectors;

namespace Wavemend.Waveforms.Emri.Synthesis;

/// <summary>Weights the terms of a waveform by their frequency of the moment, so that only those near a band are sampled.</summary>
/// <remarks>
/// Precession spreads each term by ν to either side. The weight is 1 up to ν and a third of the slack outside the band, and falls
/// to 0 over the next third. The last third lies between what remains and the band's first alias.
/// </remarks>
/// <param name="SlackHz">The sampling rate, less the band's width and twice the largest ν.</param>
internal readonly record struct PassBand(double LowHz, double HighHz, double SlackHz)
{
    /// <summary>Keeps every term of either sign, which gives the real waveform.</summary>
    public static PassBand Everything { get; } = new(double.NegativeInfinity, double.PositiveInfinity, 1);

    /// <summary>A term with no spread has a weight only between these frequencies.</summary>
    public (double LowHz, double HighHz) Reach => (LowHz - 2 * SlackHz / 3, HighHz + 2 * SlackHz / 3);

    [MethodImpl(Compile.Inline)]
    public double Weight(double frequencyHz, double spreadHz)
    {
        var outsideHz = double.MaxNative(LowHz - frequencyHz, frequencyHz - HighHz) - spreadHz;
        return Smoothstep.At(2 - outsideHz * (3 / SlackHz));
    }
}
