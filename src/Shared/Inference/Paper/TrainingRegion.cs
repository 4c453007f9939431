using Wavemend.Inference.Geometry;
using Wavemend.Inference.Jobs;
using Wavemend.Inference.Summaries;
using Wavemend.Numerics;
using Wavemend.Numerics.Algebra;
using Wavemend.Numerics.Designs;
using static MathNet.Numerics.SpecialFunctions;

namespace Wavemend.Inference.Paper;

/// <summary>Where a training set lies: θ = centre + Σ fᵢξᵢ·vᵢ/√λᵢ, for ξ within both a cube and a ball (Sec. III A and III C).</summary>
/// <param name="Axes">The columns vᵢ/√λᵢ.</param>
/// <param name="Factors">The fᵢ.</param>
/// <param name="Radius">Of the ball, in ξ.</param>
internal sealed record TrainingRegion(double[] Centre, Frame Axes, double[] Factors, double Radius)
{
    /// <summary>The paper's cube has side 3.</summary>
    public const double HalfWidth = 1.5;

    /// <summary>The region reaches this many of the posterior's widths beyond its mean.</summary>
    private const double CoveredSigmas = 5;

    /// <summary>
    /// Two hundred members reach about 3σ. The region reaches this much further, for posteriors that are curved or tilted.
    /// </summary>
    private const double MemberMargin = 1.3;

    /// <summary>The default radius is 2 for six parameters, which keeps the paper's 1,611 of 4,096 points, and it grows as √d.</summary>
    public static double RadiusFor(PaperOptions options, int dimension) => options.TruncationRadius ?? 2 * Math.Sqrt(dimension / 6.0);

    /// <summary>About the most of a design that truncation keeps: the ball's volume over the cube's.</summary>
    public static double MostKept(PaperOptions options, int dimension) => Math.Min(
        1, Math.Pow(Math.Sqrt(Math.PI) * RadiusFor(options, dimension) / (2 * HalfWidth), dimension) / Gamma(dimension / 2.0 + 1));

    /// <summary>The ξ of a training set.</summary>
    public static double[][] DesignFor(PaperOptions options, int dimension, RandomStream random) => Design.Truncate(
        options.Design switch
        {
            DesignKind.Grid => Design.Grid(Math.Max(2, (int)Math.Round(Math.Pow(options.Points, 1.0 / dimension))), dimension, HalfWidth),
            DesignKind.LatinHypercube => LatinHypercube.Plain(options.Points, dimension, HalfWidth, random),
            _ => LatinHypercube.Maximin(options.Points, dimension, HalfWidth, random),
        },
        RadiusFor(options, dimension));

    /// <summary>
    /// The region about a centre that just covers the posterior, wherever it is expected: the paper's rule for the factors.
    /// </summary>
    /// <param name="members">Samples of the expected posterior.</param>
    /// <param name="doubtSigmas">How far the true posterior may lie from them.</param>
    public static TrainingRegion Covering(double[] centre, Frame axes, double radius, IReadOnlyList<double[]> members, double doubtSigmas)
    {
        double[][] offsets = [.. members.Select(member => axes.Inverse * (member - centre))];
        double[] factors = [.. offsets.Columns().Select(Moments.Of)
            .Select(along => (Math.Abs(along.Mean) + (CoveredSigmas + doubtSigmas) * along.Sigma) / HalfWidth)];
        var region = new TrainingRegion(centre, axes, factors, radius);
        return region with { Factors = Math.Max(1, MemberMargin * members.Max(region.Reach)) * factors };
    }

    public static TrainingRegion From(NamedArrays arrays) =>
        new(arrays.Row("centre"), Frame.FromRows(arrays.Rows("axes")), arrays.Row("factors"), arrays.Number("radius"));

    public NamedArrays ToArrays() =>
        new NamedArrays().Add("centre", Centre).Add("axes", Axes.Rows).Add("factors", Factors).Add("radius", Radius);

    /// <summary>θ from ξ.</summary>
    public double[] Parameters(double[] coordinates) => Centre + Axes.Axes * (Factors * coordinates);

    /// <summary>ξ from θ.</summary>
    public double[] Coordinates(double[] parameters) => Axes.Inverse * (parameters - Centre) / Factors;

    /// <summary>How far out a point is: 0 at the centre and 1 on the boundary.</summary>
    public double Reach(double[] parameters)
    {
        var coordinates = Coordinates(parameters);
        return Math.Max(coordinates.Norm / Radius, coordinates.Max(Math.Abs) / HalfWidth);
    }
}
