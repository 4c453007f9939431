using Wavemend.Numerics.Devices;

namespace Wavemend.Numerics.Regression;

/// <summary>What a Gaussian process expects at one point.</summary>
/// <param name="Mean">kᵀK⁻¹C.</param>
/// <param name="Unexplained">1 − kᵀK⁻¹k: the variance there, as a fraction of the process's.</param>
internal readonly record struct Regressed(double[] Mean, double Unexplained);

/// <summary>A zero-mean Gaussian process with a fixed kernel, which predicts in batches on a device. Threads take turns.</summary>
internal sealed class KernelRegression : IDisposable
{
    /// <summary>Points predicted at a time: enough that arithmetic is the limit, and not the reading of the factor.</summary>
    private const int Batch = 512;

    private readonly Lock turn = new();
    private readonly SquaredExponential kernel;
    private readonly IMatrixSpace space;
    private readonly IDeviceMatrix scaledPoints, factor, halfSolved, queries, covariances, means;

    /// <param name="outputs">C: one row for each point.</param>
    /// <exception cref="ArgumentException">K is not positive definite in double precision.</exception>
    public KernelRegression(IComputeDevice device, SquaredExponential kernel, IReadOnlyList<double[]> points, IReadOnlyList<double[]> outputs)
    {
        var (n, d, rank) = (points.Count, points[0].Length, outputs[0].Length);
        this.kernel = kernel;
        space = device.Reserve((long)(n + Batch) * (n + d + rank) + (long)n * rank);
        (scaledPoints, factor, halfSolved) = (space.Allocate(d, n), space.Allocate(n, n), space.Allocate(rank, n));
        (queries, covariances, means) = (space.Allocate(d, Batch), space.Allocate(Batch, n), space.Allocate(Batch, rank));

        scaledPoints.Write(kernel.Scale(points));
        kernel.Fill(factor, scaledPoints);
        if (BlockedCholesky.Factor(factor) is not { } logDeterminant)
        {
            space.Dispose();
            throw new ArgumentException($"The kernel matrix is singular with a nugget of {kernel.Nugget}.", nameof(kernel));
        }

        var byPoint = space.Allocate(n, rank);
        byPoint.Write(outputs);
        halfSolved.SetTransposed(byPoint);
        BlockedCholesky.SolveLower(halfSolved, factor);
        (LogDeterminant, Trace) = (logDeterminant, halfSolved.RowDots(halfSolved).Sum());
    }

    /// <summary>ln det K.</summary>
    public double LogDeterminant { get; }

    /// <summary>T = tr(K⁻¹CCᵀ).</summary>
    public double Trace { get; }

    public Regressed[] Predict(IReadOnlyList<double[]> points)
    {
        lock (turn)
        {
            return [.. points.Chunk(Batch).SelectMany(PredictBatch)];
        }
    }

    public void Dispose() => space.Dispose();

    /// <summary>With v = L⁻¹k the mean is vᵀL⁻¹C and the rest 1 − |v|². An explicit K⁻¹ would lose twice as many digits.</summary>
    private Regressed[] PredictBatch(double[][] points)
    {
        var count = points.Length;
        var (x, v, mean) = (queries.Window(.., ..count), covariances.Window(..count, ..), means.Window(..count, ..));
        x.Write(kernel.Scale(points));
        v.SetDiagonal(0);
        v.AddKernel(x, scaledPoints);
        BlockedCholesky.SolveLower(v, factor);
        mean.SetDiagonal(0);
        mean.AddProduct(1, v, halfSolved);
        return [.. mean.Read().Zip(v.RowDots(v), (row, explained) => new Regressed(row, Math.Max(1 - explained, 0)))];
    }
}
