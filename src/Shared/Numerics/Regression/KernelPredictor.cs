using Wavemend.Numerics.Devices;

namespace Wavemend.Numerics.Regression;

/// <summary>What a Gaussian process expects at one point.</summary>
/// <param name="Mean">kᵀK⁻¹C.</param>
/// <param name="Unexplained">1 − kᵀK⁻¹k: the variance there, as a fraction of the process's.</param>
internal readonly record struct KernelPrediction(double[] Mean, double Unexplained);

/// <summary>Predicts in batches on a device, which keeps the factor of K. Threads take turns.</summary>
internal sealed class KernelPredictor : IDisposable
{
    /// <summary>Points predicted at a time: enough that arithmetic is the limit, and not the reading of the factor.</summary>
    private const int Batch = 512;

    private readonly Lock turn = new();
    private readonly SquaredExponential kernel;
    private readonly IMatrixSpace space;
    private readonly IDeviceMatrix scaledPoints, factor, weights, queries, covariances, means;

    /// <exception cref="NotConvergedException">K is not positive definite in this device's rounding.</exception>
    public KernelPredictor(IComputeDevice device, KernelModel model)
    {
        var (n, d, rank) = (model.Points.Count, model.Points[0].Length, model.Weights.Count);
        kernel = model.Kernel;
        space = device.Reserve((long)(n + Batch) * (n + d + rank));
        (scaledPoints, factor, weights) = (space.Allocate(d, n), space.Allocate(n, n), space.Allocate(rank, n));
        (queries, covariances, means) = (space.Allocate(d, Batch), space.Allocate(Batch, n), space.Allocate(Batch, rank));

        weights.Write(model.Weights);
        scaledPoints.Write(kernel.Scale(model.Points));
        kernel.Fill(factor, scaledPoints);
        if (BlockedCholesky.Factor(factor) is null)
        {
            space.Dispose();
            throw kernel.Singular();
        }
    }

    public KernelPrediction[] Predict(IReadOnlyList<double[]> points)
    {
        lock (turn)
        {
            return [.. points.Chunk(Batch).SelectMany(PredictBatch)];
        }
    }

    public void Dispose() => space.Dispose();

    /// <summary>kᵀK⁻¹k is taken as |L⁻¹k|². An explicit K⁻¹ would lose twice as many digits.</summary>
    private KernelPrediction[] PredictBatch(double[][] points)
    {
        var count = points.Length;
        var (x, k, mean) = (queries.Window(.., ..count), covariances.Window(..count, ..), means.Window(..count, ..));
        x.Write(kernel.Scale(points));
        k.SetDiagonal(0);
        k.AddKernel(x, scaledPoints);
        mean.SetDiagonal(0);
        mean.AddProduct(1, k, weights);
        BlockedCholesky.SolveLower(k, factor);
        return [.. mean.Read().Zip(k.RowDots(k), (row, explained) => new KernelPrediction(row, Math.Max(1 - explained, 0)))];
    }
}
