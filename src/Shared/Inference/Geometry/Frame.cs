using MathNet.Numerics.LinearAlgebra;
using Wavemend.Numerics.Algebra;
using Wavemend.Numerics.Optimisers;

namespace Wavemend.Inference.Geometry;

/// <summary>Local coordinates z, with θ = θ₀ + Bz. The columns of B are steps of one σ along independent axes.</summary>
/// <remarks>A posterior can be 10⁸ times thinner than its parameters' values, so no matrix is ever inverted in physical units.</remarks>
internal sealed class Frame
{
    public Frame(Matrix<double> axes)
    {
        Axes = axes;
        Sigmas = axes.RowNorms(2).ToArray();
        var perSigma = SmallMatrices.Diagonal([.. Sigmas.Select(sigma => 1 / sigma)]);
        UnitRows = perSigma * axes;
        Inverse = UnitRows.Inverse() * perSigma;
        LogVolume = Math.Log(Math.Abs(UnitRows.Determinant())) + Sigmas.Sum(Math.Log);
    }

    /// <summary>B.</summary>
    public Matrix<double> Axes { get; }

    /// <summary>B⁻¹: from a step in θ to one in z.</summary>
    public Matrix<double> Inverse { get; }

    /// <summary>Each parameter's marginal width: the length of its row of B.</summary>
    public double[] Sigmas { get; }

    /// <summary>B with each row divided by its length: from a step in z to one in marginal widths.</summary>
    public Matrix<double> UnitRows { get; }

    public int Dimension => Sigmas.Length;

    /// <summary>ln|det B|.</summary>
    public double LogVolume { get; }

    /// <summary>B, as it is stored.</summary>
    public double[][] Rows => Axes.ToRowArrays();

    public static Frame FromRows(IReadOnlyList<double[]> rows) => new(SmallMatrices.FromRows(rows));

    public double[] Axis(int index) => Axes.Column(index).ToArray();

    /// <summary>The length of a step in θ, in σ.</summary>
    public double Length(double[] step) => (Inverse * step).Norm;

    /// <summary>The z that minimises ½zᵀGz − gᵀz while θ + Bz stays in a box.</summary>
    public double[] BoundedStep(Matrix<double> curvature, double[] slope, double[] from, Box box) => ConstrainedQuadratic.Minimise(
        curvature, slope, UnitRows.ToRowArrays(), new Box((box.Low - from) / Sigmas, (box.High - from) / Sigmas));

    /// <summary>The point of a box whose waveform is nearest. Clamping one parameter alone would throw the waveform out of phase.</summary>
    public double[] Into(Box box, double[] point) => box.Contains(point)
        ? point
        : box.Clamp(point + Axes * BoundedStep(SmallMatrices.Identity(Dimension), new double[Dimension], point, box));

    /// <summary>This frame once independent Gaussian constraints of these widths are added to what it describes.</summary>
    public Frame Constrained(double[] widths) =>
        new(Axes * (SmallMatrices.Identity(Dimension) + Stiffness(widths)).Cholesky().Factor.Transpose().Inverse());

    /// <summary>The Fisher matrix in z of independent Gaussian constraints of these widths.</summary>
    public Matrix<double> Stiffness(double[] widths)
    {
        var scaled = SmallMatrices.Diagonal(Sigmas / widths) * UnitRows;
        return scaled.TransposeThisAndMultiply(scaled);
    }
}
