using Wavemend.Numerics.Algebra;
using Wavemend.Numerics.Devices;

namespace Wavemend.Numerics.Regression;

/// <summary>The kernel k(x, x′) = exp(−½|A(x − x′)|²), and the matrix K = k(xᵢ, xⱼ) + nugget · I of a training set.</summary>
/// <param name="Scaling">The rows of A. The metric is AᵀA.</param>
/// <param name="Nugget">The variance of the training values' noise, as a fraction of the process's.</param>
internal sealed record SquaredExponential(IReadOnlyList<double[]> Scaling, double Nugget)
{
    /// <summary>The kernel with a diagonal metric and these correlation lengths.</summary>
    public static SquaredExponential WithLengths(IReadOnlyList<double> lengths, double nugget) =>
        new([.. lengths.Select((length, a) => lengths.Select((_, b) => a == b ? 1 / length : 0).ToArray())], nugget);

    /// <summary>Ax for every point, one coordinate to a row, as <see cref="IDeviceMatrix.AddKernel"/> takes them.</summary>
    public double[][] Scale(IReadOnlyList<double[]> points) =>
        [.. Scaling.Select(row => points.Dots(row))];

    /// <summary>Sets a matrix to K, for points that <see cref="Scale"/> has prepared.</summary>
    public void Fill(IDeviceMatrix matrix, IDeviceMatrix scaledPoints)
    {
        matrix.SetDiagonal(Nugget);
        matrix.AddKernel(scaledPoints, scaledPoints);
    }

    public NotConvergedException Singular() => new($"The kernel matrix has no Cholesky factor with a nugget of {Nugget:g2}.");
}
