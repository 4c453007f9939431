using MathNet.Numerics;
using Wavemend.Fixtures;
using Wavemend.Inference.Geometry;
using Wavemend.Inference.Paper;
using Wavemend.Inference.Training;
using Wavemend.Numerics;
using Wavemend.Numerics.Algebra;
using Wavemend.Numerics.Devices;
using Wavemend.Numerics.Regression;

namespace Wavemend.Science.Tests.Paper;

public class PaperPartsTests
{
    private readonly RandomStream random = new(1, "paper parts");

    /// <summary>Two channels, each one number with unit noise and a Gaussian model error of variance σ², integrated numerically.</summary>
    [Fact]
    public void BaseLikelihood_EqualsTheIntegralOverTheModelError()
    {
        const double Variance = 0.7;
        static double Prior(double error) => Math.Exp(-error * error / (2 * Variance)) / Math.Sqrt(2 * Math.PI * Variance);
        static double Channel(double residual) =>
            Integrate.GaussLegendre(error => Math.Exp(-Math.Pow(residual - error, 2) / 2) * Prior(error), -12, 12, 128);

        Assert.Equal(Math.Log(Channel(3) * Channel(-2)), new MarginalisedLikelihood(LikelihoodKind.Base, 0, 0).Log(13, Variance), 1e-10);
    }

    [Fact]
    public void Likelihoods_RelateAsThePaperSays()
    {
        const double Noise = 3e5, Signal = 7, Variance = 0.4;
        static double Log(LikelihoodKind kind, double power, double variance) =>
            new MarginalisedLikelihood(kind, Noise, 0.03).Log(power, variance);

        Assert.All(Enum.GetValues<LikelihoodKind>(), kind => Assert.Equal(-Signal / 2, Log(kind, Signal, 0)));
        Assert.Equal(-Signal / 2, Log(LikelihoodKind.Standard, Signal, Variance));
        Assert.Equal(Log(LikelihoodKind.Base, Signal, 0.03 * Variance), Log(LikelihoodKind.GammaScaled, Signal, Variance));
        Assert.Equal(
            Log(LikelihoodKind.Base, Signal, Variance), Log(LikelihoodKind.NoiseCorrected, Signal + Noise, Variance) + Noise / 2, 1e-9);
    }

    [Fact]
    public void DifferenceAxes_AreOrthogonalUnitStepsOfTheNormalisedDifference()
    {
        var trial = (Injection.SmallInspiral with { Free = Injection.SmallInspiral.Free[..4] }).AtTruth();
        var (space, centre) = (trial.Space, trial.Truth);
        double[] Direction(double[] point) =>
            space.Approximate.At(point) - space.Whitening.Whiten(trial.Accurate(point)) is var error ? 1 / error.Norm * error : null;
        var ledger = new CallLedger(new Trial.Calls(trial.Accurate), space, 100, 0, 0);

        var axes = DifferenceAxes.Find(
            space, ledger, centre, FisherFrame.Find(space.Approximate, centre).Frame, space.Approximate.At(centre).Norm);

        var steps = Enumerable.Range(0, 4).Select(axes.Axis).ToArray();
        var slopes = Array.ConvertAll(steps, step => 1 / 2e-5 * (Direction(centre + 1e-5 * step) - Direction(centre - 1e-5 * step)));
        var relative = Array.ConvertAll(steps, step => step / centre);
        Assert.All(from i in Enumerable.Range(0, 4) from j in Enumerable.Range(0, i + 1) select (I: i, J: j), at =>
        {
            Assert.Equal(at.I == at.J ? 1 : 0, slopes[at.I].Dot(slopes[at.J]), 1e-3);
            Assert.Equal(at.I == at.J ? 1 : 0, relative[at.I].Dot(relative[at.J]) / (relative[at.I].Norm * relative[at.J].Norm), 1e-6);
        });
        Assert.Equal(relative.OrderBy(step => step.Norm), relative);
    }

    [Theory]
    [InlineData("Grid", 100, 4096, 4096)]
    [InlineData("Grid", null, 448, 448)] // at most one coordinate is ±1.5 and the rest are ±0.5: 7 × 2⁶ points
    [InlineData("LatinHypercube", null, 1560, 1710)]
    public void DesignFor_SixParameters_KeepsTheExpectedCount(string kind, int? radius, int least, int most)
    {
        var options = new PaperOptions { Design = Enum.Parse<DesignKind>(kind), TruncationRadius = radius };
        Assert.InRange(TrainingRegion.DesignFor(options, 6, random).Length, least, most);
    }

    [Fact]
    public void Covering_ShiftedTiltedPosterior_HoldsFreshSamplesAndLittleMore()
    {
        double[] Sample() => random.Gaussians(3) is var z ? [100 + z[0], -40 + z[0] + 0.1 * z[1], 0.01 * z[2]] : null;
        var members = ArrayAlgebra.Tabulate(200, _ => Sample());

        var region = TrainingRegion.Covering(new double[3], new Frame(SmallMatrices.Identity(3)), 1.4, members, doubtSigmas: 0);

        Assert.InRange(Enumerable.Range(0, 5000).Max(_ => region.Reach(Sample())), 0.7, 1);
    }

    [Theory]
    [InlineData(400, false)]
    [InlineData(2, true)]
    public void TrainingSet_LosesNoMoreThanItsBound(int maxRank, bool capped)
    {
        var trial = Injection.SmallInspiral.AtTruth();
        var space = trial.Space;
        var frame = FisherFrame.Find(space.Approximate, trial.Truth).Frame;
        var calls = ArrayAlgebra.Tabulate(60, i => trial.Truth + frame.Axes * (0.05 * i * random.Gaussians(5)) is var point
            ? new WhitenedCall(i, point, space.Whitening.Whiten(trial.Accurate(point)))
            : null);
        var set = new TrainingSet(space, 0.005, maxRank);

        calls.Select(call => call with { Waveform = [.. call.Waveform] }).Chunk(10).ToList().ForEach(set.Add);

        var worst =
            calls.Zip(set.Coordinates, (call, kept) => TrainingSet.Difference(space, call).DistanceTo(set.Basis.Combination(kept))).Max();
        Assert.InRange(worst, set.ErrorBound / 10, 1.001 * set.ErrorBound);
        Assert.Equal(capped, set.ErrorBound > 0.005);
    }

    [Fact]
    public void KernelFit_Slopes_MatchFiniteDifferences()
    {
        using var hyperlikelihood = new Hyperlikelihood(new CpuDevice(), Draw(40, 3), Draw(40, 2), LinearSolver.Cholesky);
        HyperlikelihoodStep Step(double[] at) => hyperlikelihood.At(KernelFit.KernelAt(at, 3), TestContext.Current.CancellationToken);
        double[] here = [0.3, -0.2, 0.5, -3, 0.4, -0.7, 0.2];

        var slopes = KernelFit.Slopes(KernelFit.KernelAt(here, 3), Step(here));

        Assert.All(slopes, (slope, j) =>
            Assert.Equal((Step(here.With(j, here[j] + 1e-5)).LogValue - Step(here.With(j, here[j] - 1e-5)).LogValue) / 2e-5, slope, 1e-5));
    }

    /// <summary>With two outputs for each point, the paper's hyperlikelihood is the exact one.</summary>
    [Fact]
    public void KernelFit_DrawFromAKnownProcess_RecoversItsMetricNuggetAndVariance()
    {
        var (points, truth) = (Draw(300, 2), new SquaredExponential([[2, 0], [-0.8, 1]], 1e-3));
        var scaled = truth.Scale(points).Columns();
        var covariance = SmallMatrices.FromRows(scaled.Select(x => Array.ConvertAll(scaled, y => Math.Exp(-x.SquaredDistanceTo(y) / 2))));
        var outputs =
            3 * (covariance + truth.Nugget * SmallMatrices.Identity(300)).Cholesky().Factor * SmallMatrices.FromRows(Draw(300, 2));

        var model = new KernelFit(KernelMetric.Full, LinearSolver.Cholesky, null)
            .Train(new CpuDevice(), points, outputs.ToRowArrays(), [1, 1], (_, _) => { }, TestContext.Current.CancellationToken);

        Assert.Equal(truth.Scaling.SelectMany(row => row), model.Kernel.Scaling.SelectMany(row => row), (x, y) => Math.Abs(x - y) < 0.15);
        Assert.InRange(model.Variance, 6, 13);
        Assert.InRange(model.Kernel.Nugget * model.Variance, 7e-3, 11e-3);
    }

    private double[][] Draw(int rows, int columns) => [.. random.Gaussians(rows * columns).Chunk(columns)];
}
