using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Wavemend.Numerics.Vectors;

namespace Wavemend.Waveforms.Emri.Synthesis;

/// <summary>Moves samples taken at any time onto the model's own grid, so that their transform in the band stays the same.</summary>
/// <remarks>
/// A sample goes to the grid point u spacings after it with the weight sinc(u)·e^(−u²/2τ²)·e^(2πi·f·u), where f is the middle of the
/// band. The transform of that kernel is 1 across the band and 0 across its aliases.
/// </remarks>
internal sealed class Resampler<T>
    where T : unmanaged, ILanes<T>
{
    /// <summary>The Gaussian is cut off this many standard deviations out, and its transform as many from the band's edges.</summary>
    private const double Sigmas = 5;

    private readonly BandSampling sampling;
    private readonly double decay, radiansPerSample;
    private readonly int reach;

    /// <summary>
    /// The kernel's factors that depend only on j, the distance from the grid point nearest to the sample. Zeros on both sides
    /// let them be read as whole vectors, however the sample lies in the series' own.
    /// </summary>
    private readonly double[] tapsRe, tapsIm;

    public Resampler(BandSampling sampling)
    {
        this.sampling = sampling;
        var tau = Sigmas / (Math.PI * sampling.GuardHz * sampling.SpacingSeconds);
        decay = 1 / (2 * tau * tau);
        radiansPerSample = Math.PI * (sampling.Grid.LowHz + sampling.Grid.HighHz) * sampling.SpacingSeconds;
        reach = (int)Math.Ceiling(Sigmas * tau);
        (tapsRe, tapsIm) = (new double[2 * (reach + T.Count)], new double[2 * (reach + T.Count)]);
        for (var j = -reach; j <= reach; j++)
        {
            var tap = Complex.FromPolarCoordinates((j % 2 == 0 ? 1 : -1) * Math.Exp(-decay * j * j), radiansPerSample * j);
            (tapsRe[T.Count + reach + j], tapsIm[T.Count + reach + j]) = (tap.Real, tap.Imaginary);
        }
    }

    /// <summary>Adds one real sample of each channel to its series, which wraps around.</summary>
    /// <param name="areas">The samples, each times the step at which it was taken.</param>
    [MethodImpl(Compile.HotLoop)]
    public void Add(double seconds, (double First, double Second) areas, Span<ComplexLanes<T>> first, Span<ComplexLanes<T>> second)
    {
        var position = seconds / sampling.SpacingSeconds;
        var nearest = (int)Math.Round(position);
        var offset = position == nearest ? 1e-100 : position - nearest; // keeps sinc(0) from being 0/0
        var start = (nearest - reach) & -T.Count;
        var padding = T.Count - (nearest - reach - start);
        var re = MemoryMarshal.Cast<double, T>(tapsRe.AsSpan(padding));
        var im = MemoryMarshal.Cast<double, T>(tapsIm.AsSpan(padding));

        // The factors that depend only on the offset, and the Gaussian's cross term, which grows geometrically with j.
        var size = Math.Sin(Math.PI * offset) / Math.PI / sampling.SpacingSeconds
            * Math.Exp(decay * offset * (2 * (start - nearest) - offset));
        var (sin, cos) = Math.SinCos(-radiansPerSample * offset);
        var shared = new ComplexLanes<T>(size * cos, size * sin);
        var (cross, growth) = Powers(Math.Exp(2 * decay * offset));
        var j = T.Indices + (double)(start - nearest);
        var index = (start / T.Count % first.Length + first.Length) % first.Length;
        for (var i = 0; i < re.Length; i++)
        {
            var weight = cross / (offset - j) * (new ComplexLanes<T>(re[i], im[i]) * shared);
            first[index] = first[index].Plus(areas.First, weight);
            second[index] = second[index].Plus(areas.Second, weight);
            cross *= growth;
            j += (double)T.Count;
            index = index + 1 == first.Length ? 0 : index + 1;
        }
    }

    /// <summary>1, x, x² and so on in the lanes, and the next power in all of them.</summary>
    [MethodImpl(Compile.Inline)]
    private static (T Rising, T Next) Powers(double x)
    {
        T rising = default;
        var power = 1.0;
        foreach (ref var lane in MemoryMarshal.Cast<T, double>(new Span<T>(ref rising)))
        {
            (lane, power) = (power, power * x);
        }

        return (rising, power);
    }
}
