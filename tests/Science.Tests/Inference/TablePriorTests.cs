using MathNet.Numerics;
using Wavemend.Fixtures;
using Wavemend.Inference.Priors;
using Wavemend.Inference.Sampling;
using Wavemend.Numerics;

namespace Wavemend.Science.Tests.Inference;

/// <summary>Whole jobs under priors with any shape, against quadrature. The likelihood of x is a unit Gaussian about 0.</summary>
public class TablePriorTests
{
    private static readonly Dictionary<string, Prior> Priors = new()
    {
        ["power law"] = new PowerLawPrior(0, 20, 2),
        ["narrow bump in tension"] = new TablePrior([-10, 2.6, 3, 3.4, 10], [1e-4, 1e-4, 1, 1e-4, 1e-4]),
        ["two bumps with nothing between"] = new TablePrior([-3, -2, -1, 0.5, 1, 1.5], [0, 5, 0, 0, 1, 0]),
        ["spike on a floor"] = new TablePrior([-20, 0.95, 1, 1.05, 20], [1, 1, 100, 1, 1]),
        ["far spike that outweighs the peak"] = new TablePrior([-20, 4.9, 5, 5.1, 20], [1e-7, 1e-7, 1, 1e-7, 1e-7]),
    };

    public static TheoryData<string> Names => [.. Priors.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void Job_HasThePosteriorAndTheEvidenceOfQuadrature(string name)
    {
        var prior = Priors[name];
        var trial = Toy.Trial(
            p => [p[0], p[1] - 0.5 * p[0], .. Enumerable.Repeat(2.0, 126)],
            truth: [0, 0],
            Toy.Flat("x", -30, 30) with { Prior = prior },
            Toy.Flat("y", -50, 50));
        var grid = Generate.LinearSpaced(100_001, prior.Low, prior.High);
        var exact = new ImportanceWeights([.. grid.Select(x => prior.LogDensity(x) - x * x / 2)]);
        var random = new RandomStream(0, name);

        var outcome = trial.Run();

        Assert.True(outcome.Verdict == Verdict.Trusted, outcome.Reason);
        double[][] reference = [.. exact.Resample(20_000, 0.5).Select(i => new[] { grid[i], 0.5 * grid[i] + random.Gaussian() })];
        Assert.InRange(JensenShannon.Of(reference, outcome.Samples).Largest, 0, 0.002);
        Assert.Equal(exact.LogSum + Math.Log((grid[1] - grid[0]) * Math.Sqrt(Math.Tau) / 100), outcome.Evidence.LogEvidence, 0.05);
    }
}
