using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;
using Wavemend.Fixtures;
using Wavemend.Inference.Corrections;
using Wavemend.Inference.Geometry;
using Wavemend.Inference.Jobs;
using Wavemend.Inference.Priors;
using Wavemend.Inference.Sampling;
using Wavemend.Inference.Sampling.Charts;
using Wavemend.Inference.Sampling.Walkers;
using Wavemend.Numerics;
using Wavemend.Numerics.Algebra;
using Wavemend.Numerics.Devices;
using static Wavemend.Numerics.Algebra.ArrayAlgebra;

namespace Wavemend.Science.Tests.Inference;

/// <summary>Both samplers against posteriors that can be drawn and integrated exactly.</summary>
public class SamplerTests
{
    private const int Count = 10_000;
    private const double Target = 0.002;

    [Theory]
    [InlineData("chart", -30)]
    [InlineData("chart", 0)]
    [InlineData("walkers", -30)]
    [InlineData("walkers", 0)]
    public void ThinBanana_WholeOrCutThroughItsPeak_GivesTheExactPosteriorAndEvidence(string sampler, double lowestX)
    {
        var space = Toy.Space(
            p => [p[0], 40 * (p[1] - p[0] * p[0]), 10 * (p[2] - p[0] * p[1] / 20), 0],
            Toy.Flat("x", -30, 30) with { Prior = new UniformPrior(lowestX, 30) },
            Toy.Flat("y", -1000, 1000),
            Toy.Flat("w", -5000, 5000));

        var draws = Sample(Toy.PosteriorOf(space, [0, 0, 0, 2]), sampler);

        AssertSame(draws, random =>
        {
            var x = lowestX < 0 ? random.Gaussian() : Math.Abs(random.Gaussian());
            var y = x * x + random.Gaussian() / 40;
            return [x, y, x * y / 20 + random.Gaussian() / 10];
        });

        // Half of the peak under twice the prior density is the same evidence.
        AssertEvidence(-2 + Math.Log(Math.Pow(Math.Tau, 1.5) / (40 * 10) / (60 * 2000 * 10_000.0)), draws);
    }

    [Fact]
    public void Chart_CorrectionThatStretchesTheParameters_CountsItsJacobian()
    {
        var space = Toy.Space(p => [p[0], p[1]], Toy.Flat("x", -1000, 1000), Toy.Flat("y", -1000, 1000));
        var posterior = Toy.PosteriorOf(space, [0, 0], new Stretch());
        var area = MathNet.Numerics.Integrate.GaussLegendre(x => Math.Exp(-Math.Pow(Stretch.Of(x), 2) / 2), -8, 8);

        var draws = Sample(posterior, "chart");

        AssertSame(draws, random => [Rejected(random, 8, x => Math.Exp(-Math.Pow(Stretch.Of(x), 2) / 2)), 1 + random.Gaussian()]);
        AssertEvidence(Math.Log(area * Math.Sqrt(Math.Tau) / 4e6), draws);
    }

    [Theory]
    [InlineData("chart")]
    [InlineData("walkers")]
    public void NormalPrior_InTensionWithTheData_GivesTheProductOfTheGaussians(string sampler)
    {
        var space = Toy.Space(p => [p[0], 0], Toy.Flat("x", -100, 100) with { Prior = NormalPrior.Within(6, 1, -100, 100) });

        var draws = Sample(Toy.PosteriorOf(space, [0, 0], start: [3]), sampler);

        AssertSame(draws, random => [3 + random.Gaussian() / Math.Sqrt(2)]);
        AssertEvidence(Math.Log(Math.Sqrt(Math.Tau)) + Normal.PDFLn(0, Math.Sqrt(2), 6), draws);
    }

    [Theory]
    [InlineData("chart")]
    [InlineData("walkers")]
    public void ParameterThatTheDataIgnore_FollowsItsPriorToBothEdges(string sampler)
    {
        var space = Toy.Space(
            p => [p[0], 0], Toy.Flat("x", -50, 50), Toy.Flat("idle", 0, Math.PI) with { Prior = new SinePrior(0, Math.PI) });
        var posterior = Toy.PosteriorOf(space, [0, 0], start: [0, 1]);

        AssertSame(Sample(posterior, sampler), random => [random.Gaussian(), Math.Acos(2 * random.Uniform() - 1)]);
    }

    [Fact]
    public void PeakOnTheEdgeOfTheValidRange_KeepsItsChart()
    {
        var space = Toy.Space(p => [p[0], p[1] - 0.1 * p[0] * p[0]], Toy.Flat("x", 0, 50), Toy.Flat("y", -50, 50));
        var posterior = Toy.PosteriorOf(space, [0, 0], start: [1, 0]);

        AssertSame(Sample(posterior, "chart"), random => Math.Abs(random.Gaussian()) is var x ? [x, random.Gaussian() + 0.1 * x * x] : []);
    }

    [Theory]
    [InlineData(0.3, 2)] // the chart misses the waveform
    [InlineData(0.02, 10)] // the chart is close, but the data's large residual magnifies its error
    public void Chart_ModelWithRipples_IsWeighedByTrueCalls(double height, double residual)
    {
        double Ripple(double x) => height * Math.Sin(5 * x);
        double Likelihood(double x) => Math.Exp(-(x * x + Math.Pow(Ripple(x) - residual, 2) - residual * residual) / 2);
        var space = Toy.Space(p => [p[0], p[1], Ripple(p[0]), 0], Toy.Flat("x", -50, 50), Toy.Flat("y", -50, 50));
        var model = new CorrectedModel(space, new NoCorrection());
        var posterior = new Posterior(
            model, [0, 0, residual, 0], Peak.At(model, [0.3, 0], new Frame(SmallMatrices.Identity(2))), Posterior.NoiseCorrected(0));

        var smooth = Toy.Space(p => [p[0], p[1], 0, 0], Toy.Flat("x", -50, 50), Toy.Flat("y", -50, 50));

        var draws = Sample(posterior, "weighed chart", charted: smooth);

        AssertSame(draws, random => [Rejected(random, 6, x => Likelihood(x) / 2), random.Gaussian()]);
        AssertEvidence(
            Math.Log(MathNet.Numerics.Integrate.GaussLegendre(Likelihood, -8, 8) * Math.Sqrt(Math.Tau) / 1e4) - residual * residual / 2,
            draws);
    }

    [Fact]
    public void Chart_InaccurateAndNarrowerThanThePosterior_LeavesItToTheWalkers()
    {
        FreeParameter[] parameters = [Toy.Flat("x", -50, 50), Toy.Flat("y", -50, 50)];
        var rippled = Toy.PosteriorOf(Toy.Space(p => [p[0], p[1], 0.2 * Math.Sin(3 * p[0]), 0], parameters), [0, 0, 0, 0]);
        var wide = new Posterior(rippled.Model, rippled.Data, rippled.Peak, (excessPower, _) => -excessPower / 8);

        var draws = Sample(wide, "walkers", charted: Toy.Space(p => [p[0], p[1], 0, 0], parameters));

        AssertSame(draws, random => 2 * random.Gaussians(2));
    }

    [Fact]
    public void Chart_ModelThatIsNoPolynomial_IsRefused()
    {
        var space = Toy.Space(p => [p[0], p[1], 3 * Math.Sin(9 * p[0] * p[1]), 0], Toy.Flat("x", -50, 50), Toy.Flat("y", -50, 50));
        var frame = FisherFrame.Find(space.Approximate, [0, 0]).Frame;

        Assert.Throws<ChartUnfitException>(() => ChartBuilder.Build(space, new double[4], [0, 0], frame, new RandomStream(0, "chart")));
    }

    [Fact]
    public void Chart_LongWaveformsInNoise_GivesTheExactPosteriorFromTheirSketches()
    {
        // The model bends out of its tangent plane, towards a direction in which the noise happens to be 1.5.
        var random = new RandomStream(0, "long");
        var basis = new LowRankBasis(new CpuDevice(), 1e-9);
        basis.Absorb(Tabulate(3, _ => random.Gaussians(3 * Sketch.Buckets)));
        var (axes, data) = (basis.Directions, random.Gaussians(3 * Sketch.Buckets));
        axes.AddCombinationTo(data, (double[])[0, 0, 1.5] - axes.Dots(data));
        var space = Toy.Space(p => axes.Combination([p[0], p[1], 0.1 * p[0] * p[0]]), Toy.Flat("x", -50, 50), Toy.Flat("y", -50, 50));
        double Likelihood(double x) => Math.Exp(-(x * x + Math.Pow(0.1 * x * x - 1.5, 2) - 1.5 * 1.5) / 2);

        var draws = Sample(Toy.PosteriorOf(space, data), "chart");

        AssertSame(draws, random => [Rejected(random, 6, Likelihood), random.Gaussian()]);
    }

    [Fact]
    public void GuidedMove_GuideOfAnotherPosterior_StillSamplesTheTrueOne()
    {
        var space = Toy.Space(p => [p[0], p[1]], Toy.Flat("x", -50, 50), Toy.Flat("y", -50, 50));
        var (target, random) = (new WalkerTarget(Toy.PosteriorOf(space, [0, 0])), new RandomStream(0, "guided"));
        var walkers = target.Score(Tabulate(Count, _ => random.Gaussians(2)));
        var map = MapFitting.ToWalkers(walkers[..500], [], independent: 500);
        var tilted = Tabulate(200, _ => random.Gaussians(2) is var y ? (y, y[0] - y[1] * y[1] / 2) : default);
        var move = new GuidedMove(target, new(target, map, random), Guide.Fit(tilted, [], space.Device), step: 0.8, random);

        var moved = Enumerable.Range(0, 4).Aggregate(walkers, (last, _) => move.Apply(last));

        Assert.InRange(moved.Zip(walkers).Count(pair => pair.First == pair.Second), 0, Count / 4);
        AssertSame(new("guided", [.. moved.Select(walker => target.Parameters(walker.Z))], []), exact => exact.Gaussians(2));
    }

    [Fact]
    public void GuidedMove_MassFarBeyondWhatTheGuideKnows_IsReached()
    {
        // The waveform comes back to the data at x = 10, so half of the mass lies there.
        var space = Toy.Space(p => [p[0] * (10 - p[0]) / 10, p[1]], Toy.Flat("x", -50, 50), Toy.Flat("y", -50, 50));
        var (target, random) = (new WalkerTarget(Toy.PosteriorOf(space, [0, 0])), new RandomStream(0, "guided"));
        var walkers = target.Score(Tabulate(400, _ => 0.8 * random.Gaussians(2)));
        var map = MapFitting.ToWalkers(walkers, [], independent: 400);
        var guide = Guide.Fit([.. walkers.Select(walker => (map.Straighten(walker.Z).Y, 0.0))], [], space.Device);
        var move = new GuidedMove(target, new(target, map, random), guide, step: 1, random);

        var moved = Enumerable.Range(0, 50).Aggregate(walkers, (last, _) => move.Apply(last));

        Assert.Contains(moved, walker => target.Parameters(walker.Z)[0] > 7);
    }

    [Fact]
    public void ValleyTrace_Parabola_StaysOnItsFloorOutToFourSigma()
    {
        var space = Toy.Space(p => [p[0], 20 * (p[1] - p[0] * p[0])], Toy.Flat("x", -30, 30), Toy.Flat("y", -1e5, 1e5));

        var stations = new ValleyTrace(Toy.PosteriorOf(space, [0, 0])).Stations();

        Assert.All(stations, station => Assert.Equal(Math.Pow(station.Point[0], 2), station.Point[1], 1e-3));
        Assert.InRange(stations.Min(station => station.Point[0]), -4.7, -4);
        Assert.InRange(stations.Max(station => station.Point[0]), 4, 4.7);
    }

    [Fact]
    public void Resample_TakesEachPointInProportionToItsWeight()
    {
        var weights = new ImportanceWeights([Math.Log(3), double.NegativeInfinity, 0, double.NegativeInfinity]);

        Assert.Equal([0, 0, 0, 2], weights.Resample(4, 0.999));
        Assert.Equal(0.5, weights.RepeatShare(4), 1e-12);
        Assert.Equal(0, weights.LogMean, 1e-12);
    }

    [Theory]
    [InlineData(0, 0.3, -2)]
    [InlineData(9, 1, -1 - 0.6931471805599453)]
    [InlineData(1, 1e6, -1 - 0.6931471805599453)]
    public void NoiseCorrectedLikelihood_UsesTheVarianceUpToItsCap(double cap, double variance, double expected) =>
        Assert.Equal(expected, Posterior.NoiseCorrected(cap)(4, variance), 1e-12);

    private static Draws Sample(Posterior posterior, string name, WaveformSpace charted = null)
    {
        var site = new ChartSite(posterior.Model.Correction.Twin(posterior.Peak.Centre), posterior.Peak.Frame);
        var chart = name != "walkers" || charted is not null ? site.Open(charted ?? posterior.Model.Space, posterior.Data, seed: 0) : null;
        var sampler = new PosteriorSampler(chart, new RandomStream(0, "test"));
        var draws = sampler.Thorough(posterior, Count, sampler.Population(posterior, guess: null).Points);
        Assert.Equal(name, draws.Sampler);
        Assert.All(draws.Findings, finding => Assert.True(finding.Check.Passed, finding.Check.ToString()));
        return draws;
    }

    private static void AssertSame(Draws draws, Func<RandomStream, double[]> exact)
    {
        var random = new RandomStream(1, "exact");
        Assert.InRange(JensenShannon.Of(Tabulate(3 * Count, _ => exact(random)), draws.Points).Largest, 0, Target);
    }

    private static void AssertEvidence(double expected, Draws draws)
    {
        Assert.InRange(draws.Evidence.Error, 1e-4, 0.03);
        Assert.Equal(expected, draws.Evidence.LogEvidence, 4 * draws.Evidence.Error);
    }

    private static double Rejected(RandomStream random, double reach, Func<double, double> chance) =>
        Enumerable.Range(0, 10_000).Select(_ => reach * (2 * random.Uniform() - 1)).First(x => random.Uniform() < chance(x));

    /// <summary>Twins at x + x²/20, and a constant remainder of −1 on y.</summary>
    private sealed class Stretch : ICorrection
    {
        public IReadOnlyList<double[]> Basis => [[0, 1]];

        public IReadOnlyList<double[]> Probes => [];

        public static double Of(double x) => x + x * x / 20;

        public double[] Twin(double[] point) => point.With(0, Of(point[0]));

        public Matrix<double> TwinSlope(double[] point) => SmallMatrices.Diagonal([1 + point[0] / 10, 1]);

        public (double[] Weights, double Variance) Remainder(double[] point, double[] probed) => ([-1], 0);
    }
}
