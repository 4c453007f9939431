using System.Numerics;

namespace Wavemend.Waveforms.Noise;

/// <summary>
/// How a job weighs its waveforms: a linear map from a spectrum to one real vector in which the noise is unit normal. The inner
/// product ⟨a|b⟩ is then a dot product, and a waveform's length is its signal-to-noise ratio. Thread-safe.
/// </summary>
/// <remarks>A whitened vector is laid out as a spectrum, in (re, im) pairs.</remarks>
internal interface IWhitening
{
    /// <summary>The length of a whitened vector.</summary>
    int Length { get; }

    /// <summary>The number of directions in which whitened noise has a variance of 1. It has none in the others.</summary>
    int DegreesOfFreedom { get; }

    double[] Whiten(ReadOnlySpan<Complex> spectrum);

    /// <summary>Whitens a vector that holds a spectrum's (re, im) pairs.</summary>
    void WhitenInPlace(Span<double> vector);

    /// <summary>A spectrum that whitens to this vector.</summary>
    Complex[] Colour(ReadOnlySpan<double> vector);
}
