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

        var test = Uniformity.Of([Skewed(1.5), Skewed(2)]);

        // scipy.stats.kstest and combine_pvalues. Stephens's formula is good to a few percent.
        Assert.Equal(1, test.PValues[0] / 0.227622, 0.03);
        Assert.Equal(1, test.PValues[1] / 0.00643104, 0.03);
        Assert.Equal(1, test.Combined / 0.0110179, 0.03);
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
