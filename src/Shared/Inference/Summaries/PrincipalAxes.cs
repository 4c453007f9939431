using System.Numerics.Tensors;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Factorization;

namespace Wavemend.Inference.Summaries;

/// <summary>The uncorrelated directions of a posterior, widest first, after each parameter is divided by its own σ.</summary>
/// <remarks>
/// A bias across a thin direction hides in every single parameter and shows here. The samples themselves are decomposed,
/// because their covariance would square the ratio of the widths.
/// </remarks>
internal sealed class PrincipalAxes
{
    /// <summary>A width below this is the rounding error of the decomposition: the samples do not fill that direction.</summary>
    private const double ThinnestWidth = 1e-13;

    private readonly Moments[] scales;

    private PrincipalAxes(Moments[] scales, double[][] directions, double[] widths) =>
        (this.scales, Directions, Widths) = (scales, directions, widths);

    /// <summary>Unit vectors over the standardised parameters. The largest component of each is positive.</summary>
    public IReadOnlyList<double[]> Directions { get; }

    /// <summary>The standard deviation of the standardised samples along each direction.</summary>
    public IReadOnlyList<double> Widths { get; }

    /// <summary>The axes, or null if the samples do not spread in every direction.</summary>
    /// <param name="columns">All samples of each parameter.</param>
    public static PrincipalAxes? Of(double[][] columns)
    {
        var (count, scales) = (columns[0].Length, Array.ConvertAll(columns, Moments.Of));
        if (count <= columns.Length || !scales.All(scale => double.IsNormal(scale.Sigma)))
        {
            return null;
        }

        var standardised = Matrix<double>.Build.DenseOfColumnArrays(columns.Select((column, j) => scales[j].Standardise(column)));
        var svd = standardised.QR(QRMethod.Thin).R.Svd();
        var directions = svd.VT.EnumerateRows().Select(row => (row * Math.Sign(row[row.AbsoluteMaximumIndex()])).ToArray());
        var widths = (svd.S / Math.Sqrt(count)).ToArray();
        return widths[^1] > ThinnestWidth ? new(scales, [.. directions], widths) : null;
    }

    /// <summary>The position of each sample along each axis, in σ from the posterior's mean.</summary>
    public double[][] Project(double[][] columns)
    {
        var projected = Directions.Select(_ => new double[columns[0].Length]).ToArray();
        for (var j = 0; j < columns.Length; j++)
        {
            var standardised = scales[j].Standardise(columns[j]);
            for (var axis = 0; axis < projected.Length; axis++)
            {
                TensorPrimitives.MultiplyAdd(standardised, Directions[axis][j] / Widths[axis], projected[axis], projected[axis]);
            }
        }

        return projected;
    }
}
