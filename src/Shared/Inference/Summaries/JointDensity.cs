using System.Numerics.Tensors;

namespace Wavemend.Inference.Summaries;

/// <summary>A kernel estimate of the density of two coordinates, for drawing its credible regions.</summary>
/// <remarks>The correlation is taken out before binning, so a posterior as thin as a hair is resolved as well as a round one.</remarks>
internal sealed class JointDensity
{
    /// <summary>The grid reaches this many σ each way. Chebyshev's inequality keeps over 90% of any samples within that.</summary>
    private const double Reach = 5;

    /// <summary>Makes the step, 0.14σ, smaller than the kernel.</summary>
    private const int Size = 71;
    private const double Step = 2 * Reach / (Size - 1);

    /// <summary>The kernel is cut at this many of its widths.</summary>
    private const double KernelReach = 3;

    private readonly Moments x, y;
    private readonly double correlation, thickness;
    private readonly int sampleCount;
    private readonly double[] density;

    /// <summary>The density at each node that holds samples, lowest first, and how many it holds.</summary>
    private readonly double[] heights, counts;

    /// <param name="xs">With <paramref name="ys"/>, at least one sample.</param>
    public JointDensity(double[] xs, double[] ys)
    {
        (x, y, sampleCount) = (Moments.Of(xs), Moments.Of(ys), xs.Length);
        var (us, vs) = (x.Standardise(xs), y.Standardise(ys));
        correlation = TensorPrimitives.Dot<double>(us, vs) / sampleCount;
        TensorPrimitives.MultiplyAdd(us, -correlation, vs, vs);
        thickness = TensorPrimitives.Norm<double>(vs) / Math.Sqrt(sampleCount);

        var histogram = new double[Size * Size];
        for (var i = 0; i < sampleCount; i++)
        {
            var (column, row) = (Math.Round((us[i] + Reach) / Step), Math.Round((vs[i] / thickness + Reach) / Step));
            if (column is > 0 and < Size - 1 && row is > 0 and < Size - 1)
            {
                histogram[(int)row * Size + (int)column]++;
            }
        }

        // Scott's rule in two dimensions.
        density = Smooth(histogram, Math.Pow(sampleCount, -1.0 / 6) / Step);
        (heights, counts) = ([.. density.Where((_, node) => histogram[node] > 0)], Array.FindAll(histogram, count => count > 0));
        Array.Sort(heights, counts);
    }

    /// <summary>The outlines of the densest region that holds this fraction of the samples. None if the samples have no spread.</summary>
    /// <remarks>The level comes from counting samples, so the smoothing does not widen the region.</remarks>
    public IEnumerable<(double X, double Y)[]> Region(double fraction)
    {
        var lowest = heights.Length;
        for (var held = 0.0; lowest > 0 && held < fraction * sampleCount; lowest--)
        {
            held += counts[lowest - 1];
        }

        return heights.Length == 0 ? [] : Contours.Trace(density, Size, heights[lowest]).Select(line => Array.ConvertAll(line, FromGrid));
    }

    private (double X, double Y) FromGrid((double Column, double Row) node)
    {
        var (u, v) = (node.Column * Step - Reach, node.Row * Step - Reach);
        return (x.Mean + x.Sigma * u, y.Mean + y.Sigma * (correlation * u + thickness * v));
    }

    /// <summary>Convolves with a Gaussian of this many steps, and leaves the border at zero.</summary>
    private static double[] Smooth(double[] histogram, double width)
    {
        var radius = (int)Math.Ceiling(KernelReach * width);
        var kernel = Enumerable.Range(-radius, 2 * radius + 1).Select(k => Math.Exp(-0.5 * k * k / (width * width))).ToArray();

        double[] SmoothRowsAndTranspose(double[] field)
        {
            var smoothed = new double[field.Length];
            for (var node = 0; node < field.Length; node++)
            {
                var (row, column) = Math.DivRem(node, Size);
                for (var k = Math.Max(1, column - radius); field[node] > 0 && k <= Math.Min(Size - 2, column + radius); k++)
                {
                    smoothed[k * Size + row] += field[node] * kernel[k - column + radius];
                }
            }

            return smoothed;
        }

        return SmoothRowsAndTranspose(SmoothRowsAndTranspose(histogram));
    }
}
