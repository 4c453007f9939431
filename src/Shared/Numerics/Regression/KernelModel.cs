using Wavemend.Numerics.Algebra;
using Wavemend.Numerics.Devices.Cpu;

namespace Wavemend.Numerics.Regression;

/// <summary>A trained Gaussian process with zero mean. <see cref="KernelPredictor"/> adds the variance, which costs N times more.</summary>
/// <param name="Weights">K⁻¹C, with one row for each entry of the output.</param>
/// <param name="Variance">σ_f² = tr(K⁻¹M)/2N.</param>
internal sealed record KernelModel(
    SquaredExponential Kernel, IReadOnlyList<double[]> Points, IReadOnlyList<double[]> Weights, double Variance)
{
    private readonly Block scaledPoints = Block.Of(Kernel.Scale(Points));

    /// <summary>kᵀK⁻¹C, on the calling thread.</summary>
    public double[] Mean(double[] point)
    {
        var covariances = new double[Points.Count];
        KernelRow.Add(covariances, Block.Of(Kernel.Scale([point])), scaledPoints);
        return Weights.Dots(covariances);
    }
}
