using System.Numerics;
using System.Numerics.Tensors;
using MathNet.Numerics;
using MathNet.Numerics.Statistics;
using Wavemend.Numerics.Fourier;
using Wavemend.Waveforms.Noise;

namespace Wavemend.Observations;

/// <summary>
/// The noise estimate of version 0.1.0, kept for <see cref="FirstReading"/>: the median of half-overlapping Hann segments. Its
/// numbers must never change.
/// </summary>
internal sealed class FirstWelch
{
    /// <summary>A segment's first bins take in the power of all slower noise, so the estimate starts at this one.</summary>
    private const int FirstBin = 4;

    /// <summary>
    /// The data are at least this many segments long: the estimate then scatters by a quarter, which widens errors by 3%.
    /// </summary>
    private const int FewestLengths = 16;

    /// <summary>Where the data allow, the band starts this many bins up, which resolves slopes and lines.</summary>
    private const int WantedBin = 64;

    private const int ShortestSegment = 4 * FirstBin;

    private readonly double stepSeconds;
    private readonly int length;

    /// <param name="lowHz">The lowest frequency of interest. The higher it is, the more segments there are.</param>
    public FirstWelch(int samples, double stepSeconds, double lowHz)
    {
        this.stepSeconds = stepSeconds;
        length = 1 << (int)Math.Log2(Math.Max(ShortestSegment, Math.Min(samples / FewestLengths, 2 * WantedBin / (lowHz * stepSeconds))));
        Segments = 2 * samples / length - 1;
    }

    public static int FewestSamples => FewestLengths * ShortestSegment;

    public int Segments { get; }

    public double SegmentSeconds => length * stepSeconds;

    /// <summary>The estimate holds from here up.</summary>
    public double LowHz => FirstBin / SegmentSeconds;

    /// <summary>The density, up to at least <paramref name="highHz"/> or else the last bin below the Nyquist frequency.</summary>
    public TabulatedCurve Estimate(ReadOnlySpan<double> samples, double highHz)
    {
        var lastBin = (int)Math.Clamp(Math.Ceiling(highHz * SegmentSeconds), FirstBin, length / 2 - 1);
        var bins = Enumerable.Range(FirstBin, lastBin - FirstBin + 1);
        var powers = bins.Select(_ => new double[Segments]).ToArray();
        var window = Window.HannPeriodic(length);
        var values = new Complex[length];
        for (var s = 0; s < Segments; s++)
        {
            var segment = samples.Slice(s * (length / 2), length);
            var mean = TensorPrimitives.Average(segment);
            for (var j = 0; j < length; j++)
            {
                values[j] = window[j] * (segment[j] - mean);
            }

            Dft.Forward(values);
            for (var k = 0; k < powers.Length; k++)
            {
                powers[k][s] = values[FirstBin + k].MagnitudeSquared();
            }
        }

        var scale = 2 * stepSeconds / (TensorPrimitives.SumOfSquares<double>(window) * MedianOfExponentials(Segments));
        return new(
            [.. bins.Select(k => k / SegmentSeconds)], Array.ConvertAll(powers, power => scale * ArrayStatistics.MedianInplace(power)));
    }

    /// <summary>The expected median of n unit exponentials: 1 − 1/2 + 1/3 − … + 1/n for odd n, which tends to ln 2.</summary>
    private static double MedianOfExponentials(int count) => Enumerable.Range(1, (count - 1) | 1).Sum(i => (i % 2 == 1 ? 1.0 : -1.0) / i);
}
