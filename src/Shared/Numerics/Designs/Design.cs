using Wavemend.Numerics.Algebra;
using Wavemend.Numerics.Devices;
using Wavemend.Numerics.Regression;

namespace Wavemend.Numerics.Designs;

/// <summary>Sets of training points about the origin. See also <see cref="LatinHypercube"/>.</summary>
/// <remarks>Liu, Li and Chua (arXiv:2307.07233), Sec. III C.</remarks>
internal static class Design
{
    /// <summary>Evenly spaced points that span a cube, corners included.</summary>
    /// <param name="side">Points along each axis: at least 2.</param>
    public static double[][] Grid(int side, int dimensions, double halfWidth)
    {
        IEnumerable<double[]> points = [[]];
        for (var a = 0; a < dimensions; a++)
        {
            points = points.SelectMany(_ => Enumerable.Range(0, side), (x, i) => (double[])[.. x, halfWidth * (2.0 * i / (side - 1) - 1)]);
        }

        return [.. points];
    }

    /// <summary>The points inside a ball. In many dimensions most of a cube lies in its corners, where a posterior has no mass.</summary>
    public static double[][] Truncate(IEnumerable<double[]> points, double radius) =>
        [.. points.Where(point => point.Norm < radius)];

    /// <summary>H = N(1 + ln 2π) + ln det K: how much a two-channel Gaussian process can learn from its values at these points.</summary>
    public static double Entropy(IComputeDevice device, SquaredExponential kernel, IReadOnlyList<double[]> points)
    {
        var (n, d) = (points.Count, points[0].Length);
        using var space = device.Reserve((long)n * (n + d));
        var (scaled, matrix) = (space.Allocate(d, n), space.Allocate(n, n));
        scaled.Write(kernel.Scale(points));
        kernel.Fill(matrix, scaled);
        return n * (1 + Math.Log(2 * Math.PI)) + (BlockedCholesky.Factor(matrix) ?? double.NegativeInfinity);
    }
}
