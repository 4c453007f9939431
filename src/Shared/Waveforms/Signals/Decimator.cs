using System.Numerics.Tensors;
using MathNet.Numerics;

namespace Wavemend.Waveforms.Signals;

/// <summary>Keeps one sample in every <see cref="Factor"/>, after a symmetric low-pass filter, which therefore delays nothing.</summary>
/// <remarks>
/// The filter is a sinc in a Kaiser window. Its gain is 1 up to a quarter of the new rate, and 0 from three quarters, where aliases of
/// that band begin: both to 1e-6. A sharper one would need fewer samples, but it would be longer, and every gap grows by its length.
/// </remarks>
internal sealed class Decimator
{
    /// <summary>The band is kept up to this share of the new rate.</summary>
    public const double KeptShare = 0.25;

    /// <summary>Kaiser's rules for 125 dB: the window's shape, and the filter's reach to each side in new steps.</summary>
    private const double Beta = 12.8, ReachSteps = 8.25;

    /// <summary>A larger factor would save nothing worth having, and its filter would take megabytes.</summary>
    private const int LargestFactor = 1 << 14;

    private readonly double[] taps;

    public Decimator(int factor)
    {
        Factor = factor;
        Reach = factor == 1 ? 0 : (int)(ReachSteps * factor);
        taps = [.. Enumerable.Range(-Reach, 2 * Reach + 1).Select(j =>
            Trig.Sinc((double)j / factor) * SpecialFunctions.BesselI0(Beta * Math.Sqrt(1 - Math.Pow(j / (Reach + 0.5), 2))))];
        TensorPrimitives.Divide(taps, TensorPrimitives.Sum<double>(taps), taps);
    }

    public int Factor { get; }

    /// <summary>A new sample is made of this many old ones to each side.</summary>
    public int Reach { get; }

    /// <summary>
    /// The largest factor that gives at most this step. It prefers steps that divide a day, so that the pieces of a growing
    /// observation, which are decimated one by one, lie on one grid.
    /// </summary>
    public static int FactorFor(double stepSeconds, double longestSeconds)
    {
        const double Rounding = 1e-9;
        var most = (int)Math.Clamp(longestSeconds / stepSeconds + Rounding, 1, LargestFactor);
        bool DividesDay(int factor) => Math.Abs(Math.IEEERemainder(Seconds.PerDay, factor * stepSeconds)) < Rounding * Seconds.PerDay;
        return Enumerable.Range(1, most).LastOrDefault(factor => 2 * factor > most && DividesDay(factor), most);
    }

    /// <summary>Fills the new samples. One that a NaN reaches is NaN.</summary>
    /// <param name="samples">They start <see cref="Reach"/> before the first new one, and end as many after the last.</param>
    public void Apply(ReadOnlySpan<double> samples, Span<double> decimated)
    {
        for (var i = 0; i < decimated.Length; i++)
        {
            decimated[i] = TensorPrimitives.Dot(samples.Slice(i * Factor, taps.Length), taps);
        }
    }
}
