using MathNet.Numerics;
using Wavemend.Inference.Geometry;
using Wavemend.Inference.Priors;
using Wavemend.Waveforms.Models;

namespace Wavemend.Science.Tests.Inference;

public class PriorTests
{
    [Fact]
    public void EveryPrior_IntegratesToTheFractionAtItsQuantile()
    {
        Prior[] priors =
        [
            new UniformPrior(-1, 3), new PeriodicPrior(0, 6), new LogUniformPrior(0.5, 20),
            new SinePrior(0.2, 3), new CosinePrior(-1.5, 0.4), NormalPrior.Within(1, 2, 0, 4),
            new PowerLawPrior(0, 4, 2), new PowerLawPrior(0, 4, 0), new PowerLawPrior(1, 4, -1), new PowerLawPrior(1, 4, -1 + 1e-12),
            new PowerLawPrior(1, 4, -2.35), new PowerLawPrior(1e30, 1.2e30, 40),
        ];

        foreach (var (prior, fraction) in priors.SelectMany(prior => new[] { (prior, 0.3), (prior, 1.0) }))
        {
            Assert.Equal(fraction, Integrate.GaussLegendre(x => Math.Exp(prior.LogDensity(x)), prior.Low, prior.Quantile(fraction)), 1e-9);
        }
    }

    /// <summary>A triangle of area 1 on [0, 2], nothing up to 3, and then a ramp of area 1 and a level stretch of area 2.</summary>
    [Theory]
    [InlineData(0.5, 0.125 / 4, 0.5 / 4)]
    [InlineData(1.5, 0.875 / 4, 0.5 / 4)]
    [InlineData(3.5, 1.25 / 4, 1.0 / 4)]
    [InlineData(4.5, 3.0 / 4, 2.0 / 4)]
    [InlineData(5, 1, 2.0 / 4)]
    public void Table_CutToTheValidRange_HasTheClosedFormsQuantileAndDensity(double value, double fraction, double density)
    {
        var prior = TablePrior.Within([-9, -1, 0, 1, 2, 3, 4, 8], [0, 0, 0, 7, 0, 0, 14, 14], low: -5, high: 5);

        Assert.Equal((0, 5), (prior.Low, prior.High));
        Assert.Equal(value, prior.Quantile(fraction), 1e-12);
        Assert.Equal(density, Math.Exp(prior.LogDensity(value)), 1e-12);
    }

    [Fact]
    public void PeriodicParameter_OfFiniteRange_IsUnrolledForTheJobAndWrappedForModelAndUser()
    {
        var space = new ParameterSpace([new(new ModelParameter("phase", -3, 3), new PeriodicPrior(-3, 3))]);

        Assert.True(space.Valid.Contains([100]));
        Assert.Equal([4], space.Cell([2], Frame.FromRows([[1]])).Into([-2]));
        Assert.Equal([-2], space.ForModel([4]));
        Assert.Equal([-2], space.ForUser([10]));
        Assert.Equal([4], space.NearestBranch([-2], [2.9]));
    }
}
