using MathNet.Numerics.LinearAlgebra;

namespace Wavemend.Inference.Corrections;

/// <summary>What a recipe has learned: h_acc(θ) ≈ h_app(θ + m(θ)) + Σᵢ wᵢ(θ)·basisᵢ. Thread-safe.</summary>
/// <remarks>θ + m(θ) is the <i>twin</i> of θ: where the approximate model looks most like the accurate one does at θ.</remarks>
internal interface ICorrection
{
    /// <summary>The whitened vectors that the remainder is made of.</summary>
    IReadOnlyList<double[]> Basis { get; }

    /// <summary>Whitened vectors. The remainder may depend on their dot products with the twin's waveform.</summary>
    IReadOnlyList<double[]> Probes { get; }

    /// <summary>θ + m(θ).</summary>
    double[] Twin(double[] point) => point;

    /// <summary>The derivative of <see cref="Twin"/>: entry (i, j) is ∂twinᵢ/∂θⱼ.</summary>
    Matrix<double> TwinSlope(double[] point) => Matrix<double>.Build.DenseIdentity(point.Length);

    /// <summary>The weights w, and the variance σ²: half the expected squared error of the corrected waveform.</summary>
    /// <param name="probed">The dot product of each of <see cref="Probes"/> with the twin's waveform.</param>
    (double[] Weights, double Variance) Remainder(double[] point, double[] probed);
}

/// <summary>The approximate model, taken at its word.</summary>
internal sealed class NoCorrection : ICorrection
{
    public IReadOnlyList<double[]> Basis => [];

    public IReadOnlyList<double[]> Probes => [];

    public (double[] Weights, double Variance) Remainder(double[] point, double[] probed) => ([], 0);
}
