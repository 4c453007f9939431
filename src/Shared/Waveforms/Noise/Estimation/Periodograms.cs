using System.Numerics.Tensors;
using Wavemend.Numerics;
using Wavemend.Numerics.Fourier;
using Wavemend.Waveforms.Signals;

namespace Wavemend.Waveforms.Noise.Estimation;

/// <summary>The one-sided densities of overlapping segments of a series (Welch 1967). No segment holds a gap.</summary>
/// <remarks>The window is sin⁴, whose leakage falls as f⁻¹⁰: faster than raw LISA noise rises towards 0 Hz.</remarks>
internal sealed class Periodograms
{
    /// <summary>A segment's first bins take in the power of all slower noise, so densities start at this one.</summary>
    public const int FirstBin = 4;

    /// <summary>Segments overlap by three quarters, so this many are worth one that is independent.</summary>
    public const double SegmentsPerValue = 1.48;

    /// <summary>The same for neighbouring bins.</summary>
    public const double BinsPerValue = 2.63;

    private const int HopsPerSegment = 4;
    private const int ShortestSegment = 4 * FirstBin;
    private const int LongestSegment = 1 << 16;

    /// <summary>As many as 16 segments' lengths of data give. One bin then scatters by a sixth.</summary>
    private const int FewestSegments = 15 * HopsPerSegment + 1;

    /// <summary>Where the data allow, the band starts this many bins up, which resolves slopes and lines.</summary>
    private const int WantedBin = 64;

    /// <param name="samples">NaN in the gaps.</param>
    public Periodograms(double[] samples, int length, double stepSeconds)
    {
        Starts = [.. StartsIn(SampleRange.Where(samples, double.IsFinite), length)];
        double[] window = [.. Enumerable.Range(0, length).Select(j => Math.Pow(Math.Sin(Math.PI * j / length), 4))];
        var scale = length * stepSeconds / TensorPrimitives.SumOfSquares<double>(window);
        var transform = new RealDft(length);
        Densities = Threads.Map(Starts, start =>
        {
            var values = samples[start..(start + length)];
            TensorPrimitives.Subtract(values, TensorPrimitives.Average<double>(values), values);
            TensorPrimitives.Multiply(values, window, values);
            transform.Forward(values);
            var row = new double[length / 2 - FirstBin];
            for (var k = 0; k < row.Length; k++)
            {
                row[k] = scale * (Math.Pow(values[2 * (FirstBin + k)], 2) + Math.Pow(values[2 * (FirstBin + k) + 1], 2));
            }

            return row;
        });
    }

    /// <summary>The fewest samples without a gap that give an estimate.</summary>
    public static int FewestSamples => (FewestSegments - 1) * ShortestSegment / HopsPerSegment + ShortestSegment;

    /// <summary>Each segment's first sample.</summary>
    public IReadOnlyList<int> Starts { get; }

    /// <summary>For each segment, its bins from <see cref="FirstBin"/> up to the last below the Nyquist frequency.</summary>
    public double[][] Densities { get; }

    /// <summary>The longest useful segment that the gaps leave room for, in enough places and over half of the data. 0 if none.</summary>
    /// <param name="lowCycles">The lowest frequency of interest, in cycles a sample.</param>
    public static int LengthFor(double[] samples, double lowCycles)
    {
        var runs = SampleRange.Where(samples, double.IsFinite);
        for (var length = LongestSegment; length >= ShortestSegment; length /= 2)
        {
            var count = StartsIn(runs, length).Count();
            var usesMost = 2L * count * length / HopsPerSegment >= runs.Sum(run => run.Count);
            if (count >= FewestSegments && (length == ShortestSegment || (usesMost && length * lowCycles <= 2 * WantedBin)))
            {
                return length;
            }
        }

        return 0;
    }

    private static IEnumerable<int> StartsIn(List<SampleRange> runs, int length) => runs.Where(run => run.Count >= length)
        .SelectMany(run => Enumerable.Range(0, (run.Count - length) / (length / HopsPerSegment) + 1)
            .Select(hop => run.Start + hop * (length / HopsPerSegment)));
}
