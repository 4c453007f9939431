using Wavemend.Inference.Calibration;
using Wavemend.Inference.Priors;
using Wavemend.Numerics;
using static Wavemend.Numerics.Algebra.ArrayAlgebra;

namespace Wavemend.Science.Tests.Inference;

public class CalibrationTests
{
    [Fact]
    public void Uniformity_SkewedRanks_AgreesWithSciPysExactTest()
    {
        static double[] Skewed(double power) => Tabulate(40, i => Math.Pow((i + 0.5) / 40, power));

        var test = Uniformity.OfIndependent([Skewed(1.5), Skewed(2)]);

        // scipy.stats.kstest and combine_pvalues. Stephens's formula is good to a few percent.
        Assert.Equal(1, test.PValues[0] / 0.227622, 0.03);
        Assert.Equal(1, test.PValues[1] / 0.00643104, 0.03);
        Assert.Equal(1, test.Combined / 0.0110179, 0.03);
    }

    [Fact]
    public void Uniformity_RightRanksOfCorrelatedParameters_FailAtMostAsOftenAsTheLevelAllows()
    {
        var random = new RandomStream(1, "ranks");
        var studies = Tabulate(2000, _ => Enumerable.Repeat(Tabulate(50, _ => random.Uniform()), 6));

        Assert.InRange(studies.Count(sets => !Uniformity.OfCorrelated(sets).Passed), 8, 35);
    }

    [Fact]
    public void TruthRanks_PosteriorThatFillsItsPeriod_LeavesTheTruthInsideThePrior()
    {
        var samples = Tabulate(1000, i => new[] { Math.Pow((i + 0.5) / 1000, 0.9) });

        Assert.InRange(TruthRanks.Of([new PeriodicPrior(0, 1)], samples, [0.01]).Parameters[0], 0, 0.01);
    }

    [Fact]
    public void TruthRanks_TruthBesideAThinPosterior_LooksFineInEachParameterButNotAlongTheAxes()
    {
        var random = new RandomStream(1, "samples");
        var samples = Tabulate(4000, _ => random.Gaussian() is var x ? new[] { x, x + 1e-3 * random.Gaussian() } : null);

        var ranks = TruthRanks.Of([new UniformPrior(-9, 9), new UniformPrior(-9, 9)], samples, [1, 1.01]);

        Assert.All(ranks.Parameters, rank => Assert.Equal(0.84, rank, 0.02));
        Assert.Equal(0.5, Math.Abs(ranks.Axes[1] - 0.5), 1e-3);
    }
}
