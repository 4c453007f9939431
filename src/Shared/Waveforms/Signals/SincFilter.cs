using System.Numerics.Tensors;
using MathNet.Numerics;

namespace Wavemend.Waveforms.Signals;

/// <summary>Takes samples anew at any offset and at the same or a lower rate, through a sinc in a Kaiser window.</summary>
/// <remarks>
/// Its gain is 1 up to <see cref="KeptShare"/> of the new rate, and 0 from where aliases of that band begin: both to 1e-6.
/// <see cref="Decimator"/> keeps less of the band, and in return widens a gap by less.
/// </remarks>
/// <param name="stride">The new step, in old ones.</param>
internal sealed class SincFilter(double stride)
{
    public const double KeptShare = 0.45;

    /// <summary>Kaiser's rules for 125 dB: the window's shape, and the filter's reach to each side in new steps.</summary>
    private const double Beta = 12.8, ReachSteps = 41;

    private readonly int reach = (int)Math.Ceiling(ReachSteps * stride);

    /// <summary>A new sample that an end or a NaN reaches is NaN.</summary>
    /// <param name="first">The place of the first new sample among the old ones.</param>
    public double[] Resample(double[] samples, double first, int count)
    {
        // With a whole stride every sample has the same taps, and with most others a few sets recur.
        var (values, known) = (new double[count], new Dictionary<double, double[]>());
        for (var i = 0; i < count; i++)
        {
            var place = first + i * stride;
            var (nearest, between) = ((int)Math.Round(place), Math.Round(place - Math.Round(place), digits: 5));
            values[i] = nearest < reach || nearest + reach >= samples.Length
                ? double.NaN
                : TensorPrimitives.Dot<double>(
                    samples.AsSpan(nearest - reach, 2 * reach + 1), known.GetValueOrDefault(between) ?? (known[between] = Taps(between)));
        }

        return values;
    }

    private double[] Taps(double between)
    {
        double[] taps = [.. Enumerable.Range(-reach, 2 * reach + 1).Select(j => j - between).Select(gap =>
            Trig.Sinc(gap / stride) * SpecialFunctions.BesselI0(Beta * Math.Sqrt(1 - Math.Pow(gap / (reach + 1), 2))))];
        TensorPrimitives.Divide(taps, TensorPrimitives.Sum<double>(taps), taps);
        return taps;
    }
}
