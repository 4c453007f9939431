using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.InteropServices;
using Wavemend.Waveforms.Signals;

namespace Wavemend.Waveforms.Noise;

/// <summary>For stationary noise without gaps: each bin times √(4·df/S).</summary>
internal sealed class StationaryWhitening : IWhitening
{
    private readonly double[] weights;

    /// <param name="densities">The one-sided noise density S in 1/Hz, laid out as <see cref="Spectrum.Values"/>.</param>
    public StationaryWhitening(FrequencyGrid grid, double[] densities)
    {
        Layout = WhitenedLayout.Of(new(grid, [.. Enumerable.Range(1, densities.Length / grid.Bins).Select(c => $"{c}")], null));
        weights = new double[2 * densities.Length];
        for (var i = 0; i < densities.Length; i++)
        {
            weights[2 * i] = weights[2 * i + 1] = Math.Sqrt(4 / (grid.DurationSeconds * densities[i]));
        }
    }

    public int Length => weights.Length;

    public int SpectrumLength => Length / 2;

    public WhitenedLayout Layout { get; init; }

    public int DegreesOfFreedom => Length;

    public double[] Whiten(ReadOnlySpan<Complex> spectrum)
    {
        var vector = GC.AllocateUninitializedArray<double>(Length);
        TensorPrimitives.Multiply(MemoryMarshal.Cast<Complex, double>(spectrum), weights, vector);
        return vector;
    }

    public void WhitenInPlace(Span<double> vector) => TensorPrimitives.Multiply(vector, weights, vector);

    public Complex[] Colour(ReadOnlySpan<double> vector)
    {
        var spectrum = new Complex[Length / 2];
        TensorPrimitives.Divide(vector, weights, MemoryMarshal.Cast<Complex, double>(spectrum.AsSpan()));
        return spectrum;
    }
}
