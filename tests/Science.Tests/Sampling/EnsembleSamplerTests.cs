using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;
using Wavemend.Inference.Sampling.Ensemble;
using Wavemend.Numerics;

namespace Wavemend.Science.Tests.Sampling;

public class EnsembleSamplerTests
{
    [Fact]
    public void Run_ThinTiltedGaussianCutInHalf_GivesItsKnownMarginals()
    {
        static double Across(double[] x) => (x[1] - 3 * x[0]) / 1e-6;
        static double LogDensity(double[] x) =>
            x[2] < 0 ? double.NegativeInfinity : -0.5 * (x[0] * x[0] + Across(x) * Across(x) + x[2] * x[2]);
        var start = Cloud(32, 3).Select(x => new[] { 0.01 * x[0], 0.03 * x[0] + 1e-8 * x[1], 1 + 0.01 * x[2] }).ToArray();

        var chain = RunOnOneThread(LogDensity, start, new(Samples: 4000, EffectiveSamples: 4000));

        Assert.True(chain.Converged);
        Assert.InRange(chain.EffectiveSamples, 4000, 8000);
        AssertDistribution(chain.Samples.Select(x => x[0]), x => Normal.CDF(0, 1, x));
        AssertDistribution(chain.Samples.Select(Across), x => Normal.CDF(0, 1, x));
        AssertDistribution(chain.Samples.Select(x => x[2]), x => 2 * Normal.CDF(0, 1, x) - 1);
    }

    [Fact]
    public void Run_WithACostlyFactor_SamplesTheProductAndAsksForItSeldom()
    {
        var asked = 0;
        var factor = new CostlyFactor(
            points =>
            {
                asked += points.Count;
                return [.. points.Select(x => x[0] / 2)];
            },
            Moves: 8);

        var chain = EnsembleSampler.Run(
            points => [.. points.Select(x => -0.5 * x.Sum(value => value * value))],
            Cloud(32, 2),
            new(Samples: 4000, EffectiveSamples: 4000),
            new RandomStream(1, "chain"),
            (_, _) => { },
            factor);

        AssertDistribution(chain.Samples.Select(x => x[0]), x => Normal.CDF(0.5, 1, x));
        Assert.InRange(asked, 1, 32 * chain.Steps / 7);
    }

    [Fact]
    public void Run_OnThreadsOrNot_GivesTheSameChain()
    {
        static double LogDensity(double[] x) => -0.5 * x.Sum(value => value * value);
        var goal = new EnsembleGoal(100, 100, MaxSteps: 50);

        Assert.Equal(
            RunOnOneThread(LogDensity, Cloud(16, 2), goal).Samples,
            EnsembleSampler.Run(
                points => Threads.Map(points, LogDensity), Cloud(16, 2), goal, new RandomStream(1, "chain"), (_, _) => { }).Samples);
    }

    [Fact]
    public void Run_WalkersStuckOnTwoPeaks_ReportsNoConvergence()
    {
        static double LogDensity(double[] x) => -0.5 * (Math.Pow(Math.Abs(x[0]) - 1e4, 2) + x[1] * x[1]);
        var start = Cloud(16, 2).Select((x, i) => new[] { x[0] + (i % 4 < 2 ? 1e4 : -1e4), x[1] }).ToArray();

        var chain = RunOnOneThread(LogDensity, start, new(100, 100, MaxSteps: 3000));

        Assert.False(chain.Converged);
        Assert.Equal((3000, 100), (chain.Steps, chain.Samples.Length));
    }

    [Fact]
    public void Run_WalkerOutsideTheSupport_IsRefused() =>
        Assert.Throws<ArgumentException>(() => RunOnOneThread(x => Math.Log(x[0]), Cloud(16, 2), new(10, 10)));

    [Theory]
    [InlineData(0.0)]
    [InlineData(0.95)]
    public void Time_AutoregressiveChain_MatchesTheClosedForm(double memory)
    {
        var random = new RandomStream(2, "autoregression");
        List<double[][]> steps = [Cloud(64, 1)];
        while (steps.Count < 4000)
        {
            steps.Add([.. steps[^1].Select(x => new[] { memory * x[0] + Math.Sqrt(1 - memory * memory) * random.Gaussian() })]);
        }

        Assert.Equal(1, Autocorrelation.Time(steps, 0) / ((1 + memory) / (1 - memory)), 0.12);
    }

    private static EnsembleChain RunOnOneThread(Func<double[], double> logDensity, double[][] start, EnsembleGoal goal) =>
        EnsembleSampler.Run(points => [.. points.Select(logDensity)], start, goal, new RandomStream(1, "chain"), (_, _) => { });

    private static double[][] Cloud(int walkers, int dimensions) =>
        [.. new RandomStream(0, "start").Gaussians(walkers * dimensions).Chunk(dimensions)];

    /// <summary>The Kolmogorov distance of 4,000 independent samples exceeds 0.031 once in a thousand.</summary>
    private static void AssertDistribution(IEnumerable<double> samples, Func<double, double> cumulative)
    {
        var sorted = samples.Order().ToArray();
        Assert.InRange(sorted.Max(x => Math.Abs(SortedArrayStatistics.EmpiricalCDF(sorted, x) - cumulative(x))), 0, 0.031);
    }
}
