using MathNet.Numerics.LinearAlgebra;
using Wavemend.Numerics;
using Wavemend.Numerics.Algebra;

namespace Wavemend.Inference.Sampling.Charts;

/// <summary>A proposal over a chart: a Gaussian of the posterior's shape and a round one, both a little too wide.</summary>
/// <remarks>
/// Where a prior cuts the posterior, its tail on the open side is still that of a unit Gaussian. The round part covers it.
/// </remarks>
internal sealed class GaussianMixture
{
    private const double RoundShare = 0.3;

    private readonly double[] mean;
    private readonly (double Share, Matrix<double> Colour, Matrix<double> Whiten, double LogVolume)[] parts;

    public GaussianMixture(double[] mean, Matrix<double> covariance)
    {
        // A proposal that is w times too wide keeps about w⁻ᵈ of its points; this keeps the share alike in any dimension.
        var widening = 1 + 1.0 / (mean.Length + 2);
        (double, Matrix<double>, Matrix<double>, double) Part(double share, Matrix<double> colour) =>
            (share, colour, colour.Inverse(), colour.Diagonal().Sum(Math.Log));

        (this.mean, Width) = (mean, Math.Sqrt(covariance.L2Norm()));
        parts =
        [
            Part(RoundShare, widening * SmallMatrices.Identity(mean.Length)),
            Part(1 - RoundShare, widening * covariance.Cholesky().Factor),
        ];
    }

    /// <summary>The standard deviation along the widest axis of the covariance given.</summary>
    public double Width { get; }

    /// <summary>The mixture for weighted points.</summary>
    /// <param name="weights">They sum to 1.</param>
    public static GaussianMixture Fit(IReadOnlyList<double[]> points, double[] weights)
    {
        var mean = points.Combination(weights);
        var scaled = points.Select((point, i) => Math.Sqrt(weights[i]) * (point - mean)).ToArray().Columns();
        return new GaussianMixture(mean, SmallMatrices.FromRows(scaled.Select(column => scaled.Dots(column))));
    }

    public double[] Draw(RandomStream random) => mean + parts[random.Uniform() < RoundShare ? 0 : 1].Colour * random.Gaussians(mean.Length);

    public double LogDensity(double[] point) =>
        Math.Log(parts.Sum(part => part.Share * Math.Exp(-(part.Whiten * (point - mean)).NormSquared / 2 - part.LogVolume)))
        - mean.Length * Math.Log(2 * Math.PI) / 2;
}
