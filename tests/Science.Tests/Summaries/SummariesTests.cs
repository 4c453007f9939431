using Wavemend.Inference.Priors;
using Wavemend.Inference.Summaries;
using Wavemend.Numerics;

namespace Wavemend.Science.Tests.Summaries;

public class SummariesTests
{
    private static readonly Prior[] Circle = [new PeriodicPrior(0, Math.Tau)];

    private readonly RandomStream random = new(1, nameof(SummariesTests));

    [Fact]
    public void Marginal_OfEvenlySpacedValues_HasTheClosedForms()
    {
        var marginal = Marginal.Of([.. Enumerable.Range(0, 11).Select(k => 10.0 - k)]);

        Assert.Equal(5, marginal.Median, 1e-12);
        Assert.Equal(0.5, marginal.Low, 1e-12);
        Assert.Equal(9.5, marginal.High, 1e-12);
        Assert.Equal(Math.Sqrt(10), marginal.Sigma, 1e-12);
    }

    [Fact]
    public void Moments_SpreadNearTheLastDigit_AreExact()
    {
        var moments = Moments.Of([.. Enumerable.Range(0, 10_000).Select(k => 1e15 + k % 2)]);

        Assert.Equal(new Moments(1e15 + 0.5, 0.5), moments);
    }

    [Fact]
    public void PrincipalAxes_BiasAcrossAVeryThinDirection_IsMeasured()
    {
        // The second parameter follows the first to a billionth of its σ: a covariance matrix would be singular.
        const double Thin = 1e-9;
        var (wide, thin) = (random.Gaussians(5000), random.Gaussians(5000));
        double[][] Columns(double bias) =>
            [[.. wide.Select(w => 1e6 * (1 + w))], [.. wide.Zip(thin, (w, t) => 1e-20 * (w + Thin * (t + bias)))]];

        var axes = PrincipalAxes.Of(Columns(0));
        var moved = axes.Project(Columns(110));

        Assert.Equal(Math.Sqrt(2), axes.Widths[0], 1e-6);
        Assert.Equal(Math.Sqrt(0.5), axes.Widths[1] / Thin, 0.02);
        Assert.Equal(0, moved[0].Average(), 1e-3);
        Assert.Equal(110, Math.Abs(moved[1].Average()), 3.0);
        Assert.All(moved, column => Assert.Equal(1, Moments.Of(column).Sigma, 1e-4));
    }

    [Fact]
    public void PrincipalAxes_SamplesThatDoNotFillTheSpace_AreNotGiven()
    {
        var values = random.Gaussians(100);

        Assert.Null(PrincipalAxes.Of([values, new double[100]]));
        Assert.Null(PrincipalAxes.Of([values, [.. values.Select(value => 2 * value)]]));
        Assert.Null(PrincipalAxes.Of([[1, 2], [4, 3]]));
    }

    [Fact]
    public void Pair_PosteriorsOnBothSidesOfAPeriodsEnd_AreJoined()
    {
        double[][] Around(double centre) => [.. random.Gaussians(4000).Select(z => new[] { (centre + 0.1 * z + Math.Tau) % Math.Tau })];

        var pair = PosteriorPair.Of(Circle, Around(0.05), Around(-0.3), [Math.Tau - 0.01]);

        Assert.Equal(0.05, Marginal.Of(pair.Corrected[0]).Median, 0.01);
        Assert.Equal(0.1, Marginal.Of(pair.Corrected[0]).Sigma, 0.01);
        Assert.Equal(-0.3, Marginal.Of(pair.Approximate[0]).Median, 0.01);
        Assert.Equal(-0.01, pair.Truth[0].Value, 1e-12);
    }

    [Fact]
    public void Pair_PosteriorThatFillsItsPeriod_KeepsThePriorsEnds()
    {
        var values = Enumerable.Range(0, 4000).Select(_ => Math.Tau * random.Uniform()).ToArray();

        Assert.Equal(values, PosteriorPair.Of(Circle, [.. values.Select(value => new[] { value })], [], [null]).Corrected[0]);
    }

    [Theory]
    [InlineData(0.5, 1.0)]
    [InlineData(0.9, 1.0)]
    [InlineData(0.9, 1e-6)]
    public void Region_OfAGaussian_HasTheAreaOfItsEllipse(double fraction, double thickness)
    {
        var xs = random.Gaussians(20_000);
        var ys = xs.Zip(random.Gaussians(xs.Length), (x, z) => 3 * x + thickness * z).ToArray();

        var outline = Assert.Single(new JointDensity(xs, ys).Region(fraction));

        Assert.Equal(1, Area(outline) / (-2 * Math.PI * Math.Log(1 - fraction) * thickness), 0.04);
    }

    [Fact]
    public void Region_OfARing_HasAHole()
    {
        var ring = random.Gaussians(20_000).Select(z => (Radius: 1 + 0.1 * z, Angle: Math.Tau * random.Uniform())).ToList();
        var density = new JointDensity(
            [.. ring.Select(p => p.Radius * Math.Cos(p.Angle))], [.. ring.Select(p => p.Radius * Math.Sin(p.Angle))]);

        var radii = density.Region(0.9).Select(outline => Math.Sqrt(Area(outline) / Math.PI)).Order().ToList();

        Assert.Equal([1 - 0.1645, 1 + 0.1645], radii, (expected, found) => Math.Abs(expected - found) < 0.03);
    }

    [Fact]
    public void Region_OfIdenticalSamples_IsEmpty() => Assert.Empty(new JointDensity([1, 1, 1], [2, 2, 2]).Region(0.9));

    private static double Area((double X, double Y)[] outline) =>
        Math.Abs(outline.Zip([.. outline[1..], outline[0]], (a, b) => a.X * b.Y - b.X * a.Y).Sum()) / 2;
}
