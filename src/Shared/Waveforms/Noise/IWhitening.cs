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

    /// <summary>How many bins a spectrum has, in all its channels. They are no more than a whitened vector's.</summary>
    int SpectrumLength { get; }

    WhitenedLayout Layout { get; }

    /// <summary>The expected power of whitened noise. Its variance is 1 in every direction that a waveform can take.</summary>
    int DegreesOfFreedom { get; }

    double[] Whiten(ReadOnlySpan<Complex> spectrum);

    /// <summary>Whitens a vector that begins with a spectrum's (re, im) pairs.</summary>
    void WhitenInPlace(Span<double> vector);

    /// <summary>The spectrum that whitens to the nearest vector. What only gaps would show of it is left out.</summary>
    Complex[] Colour(ReadOnlySpan<double> vector);
}
