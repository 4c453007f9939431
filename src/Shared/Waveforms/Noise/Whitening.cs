using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.InteropServices;
using Wavemend.Waveforms.Signals;

namespace Wavemend.Waveforms.Noise;

/// <summary>
/// Turns a spectrum into one real vector in which the noise is unit normal: each bin times √(4·df/S), as (re, im) pairs.
/// The inner product ⟨a|b⟩ is then a dot product, and a waveform's length is its signal-to-noise ratio.
/// </summary>
internal sealed class Whitening
{
    private readonly double[] weights;

    /// <param name="densities">The one-sided noise density S in 1/Hz, laid out as <see cref="Spectrum.Values"/>.</param>
    public Whitening(FrequencyGrid grid, double[] densities)
    {
        weights = new double[2 * densities.Length];
        for (var i = 0; i < densities.Length; i++)
        {
            weights[2 * i] = weights[2 * i + 1] = Math.Sqrt(4 / (grid.DurationSeconds * densities[i]));
        }
    }

    /// <summary>The length of a whitened vector.</summary>
    public int Length => weights.Length;

    public double[] Whiten(ReadOnlySpan<Complex> spectrum)
    {
        var vector = GC.AllocateUninitializedArray<double>(Length);
        TensorPrimitives.Multiply(MemoryMarshal.Cast<Complex, double>(spectrum), weights, vector);
        return vector;
    }

    /// <summary>Whitens a vector that holds a spectrum's (re, im) pairs.</summary>
    public void WhitenInPlace(Span<double> vector) => TensorPrimitives.Multiply(vector, weights, vector);

    public Complex[] Colour(ReadOnlySpan<double> vector)
    {
        var spectrum = new Complex[Length / 2];
        TensorPrimitives.Divide(vector, weights, MemoryMarshal.Cast<Complex, double>(spectrum.AsSpan()));
        return spectrum;
    }
}
