using Wavemend.Inference.Summaries;
using Wavemend.Numerics;
using Wavemend.Numerics.Algebra;
using Wavemend.Numerics.Regression;
using static Wavemend.Numerics.Algebra.ArrayAlgebra;

namespace Wavemend.Inference.Sampling.Walkers;

/// <summary>Fits a <see cref="TriangularMap"/> to scored points.</summary>
/// <remarks>
/// Each z_k is regressed on a polynomial of the earlier z together with the slopes U_k … U_d, and the slopes' terms are then dropped.
/// The slopes explain nearly all of the scatter about the valley's floor, so the floor is found precisely from few points, and from
/// refused proposals too, which reach further than the walkers do.
/// </remarks>
internal sealed class MapFitting
{
    /// <summary>A term is kept if it lowers χ² by this much, which noise does once in 2,000 times.</summary>
    private const double Significance = 12;

    /// <summary>The loosest axes bend most, so they alone get quartic terms.</summary>
    private const int QuarticAxes = 3;

    private const int WidthIterations = 4;

    /// <summary>A walker counts for at most this y² in a width, so that one stray cannot set it.</summary>
    private const double MaxSquaredResidual = 12;

    /// <summary>Keeps the map invertible when all points share a coordinate.</summary>
    private const double LeastWidth = 1e-6;

    private readonly Moments[] scales;
    private readonly double[][] coordinates;
    private readonly double[][] slopes;
    private readonly (int[] Term, double[] Column)[] monomials;
    private readonly double gain;

    /// <param name="independent">How many independent points these are worth.</param>
    private MapFitting(IReadOnlyList<Walker> points, double independent)
    {
        coordinates = points.Select(point => point.Z).ToArray().Columns();
        slopes = points.Select(point => point.Slopes).ToArray().Columns();
        scales = [.. coordinates.Select(Moments.Of).Select(moments => moments with { Sigma = Math.Max(moments.Sigma, LeastWidth) })];
        gain = Significance / independent;

        var earlier = coordinates.Length - 1;
        var basis = new Monomials(Monomials.UpTo(3, earlier).Concat(Monomials.OfDegree(4, Math.Min(earlier, QuarticAxes))));
        double[][] standardised = [.. points.Select(point => Tabulate(earlier, j => scales[j].Standardise(point.Z[j])))];
        monomials = [.. basis.Terms.Zip(basis.Columns(standardised))];
    }

    /// <summary>
    /// A map of given widths about the valley's floor, for points that do not yet follow the posterior. It leaves z₁ as it is.
    /// </summary>
    public static TriangularMap WithWidths(IReadOnlyList<Walker> points, double independent, double[] widths)
    {
        var fitting = new MapFitting(points, independent);
        MapRow RowOf(int k)
        {
            var floor = k == 0 ? [0] : fitting.Floor(k);
            var constantWidth = new double[TriangularMap.WidthFeatures(widths, k).Length].With(0, Math.Log(widths[k]));
            return fitting.Row(k, floor, constantWidth);
        }

        return new TriangularMap(fitting.scales, Tabulate(widths.Length, RowOf));
    }

    /// <summary>The map of a posterior. Its members alone set the widths, and a quadratic correction to the floor.</summary>
    public static TriangularMap ToWalkers(IReadOnlyList<Walker> members, IReadOnlyList<Walker> refused, double independent)
    {
        var fitting = new MapFitting([.. members, .. refused], independent);
        var dimension = fitting.scales.Length;
        var floors = Threads.Map([.. Enumerable.Range(0, dimension)], fitting.Floor);
        var straight = Tabulate(members.Count, _ => new double[dimension]);
        return new TriangularMap(fitting.scales, Tabulate(dimension, k => fitting.RowOfMembers(k, floors[k], straight)));
    }

    private (int[] Term, double[] Column)[] Before(int k) => [.. monomials.Where(monomial => monomial.Term.All(j => j < k))];

    private MapRow Row(int k, double[] floor, double[] logWidth)
    {
        var used = Before(k).Zip(floor).Where(pair => pair.Second != 0).ToArray();
        return new MapRow([.. used.Select(pair => pair.First.Term)], [.. used.Select(pair => pair.Second)], logWidth);
    }

    /// <summary>The coefficients of <see cref="Before"/>. The slopes, the constant and the linear terms are always in the fit.</summary>
    private double[] Floor(int k)
    {
        var laterSlopes = slopes[k..];
        double[][] columns = [.. laterSlopes, .. Before(k).Select(monomial => monomial.Column)];
        var constantAndLinear = k + 1;
        var coefficients = LeastSquares.FitSparse(columns, coordinates[k], laterSlopes.Length + constantAndLinear, gain);
        return coefficients[laterSlopes.Length..];
    }

    /// <param name="straight">Each member's y. The entries before k are read, and entry k is filled in.</param>
    private MapRow RowOfMembers(int k, double[] floor, double[][] straight)
    {
        var members = straight.Length;
        double[][] columns = [.. Before(k).Select(monomial => monomial.Column[..members])];
        double[] Residuals() => coordinates[k][..members] - columns.Combination(floor);

        var upToQuadratic = Before(k).Count(monomial => monomial.Term.Length <= 2);
        var correction = LeastSquares.FitSparse(columns[..upToQuadratic], Residuals(), k + 1, gain);
        floor += [.. correction, .. new double[floor.Length - correction.Length]];

        var residuals = Residuals();
        double[][] features = [.. straight.Select(y => TriangularMap.WidthFeatures(y, k))];
        var logWidth = LogWidth(features, residuals);
        for (var i = 0; i < members; i++)
        {
            straight[i][k] = residuals[i] / Math.Exp(logWidth.Dot(features[i]));
        }

        return Row(k, floor, logWidth);
    }

    /// <summary>Fisher scoring for normal residuals of log-linear width, on the features that their size depends on.</summary>
    private double[] LogWidth(double[][] features, double[] residuals)
    {
        var columns = features.Columns();
        var sizes = LeastSquares.FitSparse(columns, [.. residuals.Select(Math.Abs)], 1, gain);
        double[][] chosen = [.. columns.Select((column, j) => sizes[j] == 0 ? 0 * column : column)];
        var logWidth = new double[columns.Length].With(0, Math.Log(Math.Max(Moments.Of(residuals).Sigma, LeastWidth)));
        for (var iteration = 0; iteration < WidthIterations; iteration++)
        {
            var straightened = Tabulate(residuals.Length, i => residuals[i] / Math.Exp(logWidth.Dot(features[i])));
            var excess = Array.ConvertAll(straightened, y => Math.Min(Math.Pow(y, 2), MaxSquaredResidual) - 1);
            logWidth.AddScaled(0.5, LeastSquares.FitSparse(chosen, excess, chosen.Length, gain));
        }

        return logWidth;
    }
}
