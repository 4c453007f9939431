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
        ];

        foreach (var (prior, fraction) in priors.SelectMany(prior => new[] { (prior, 0.3), (prior, 1.0) }))
        {
            Assert.Equal(fraction, Integrate.GaussLegendre(x => Math.Exp(prior.LogDensity(x)), prior.Low, prior.Quantile(fraction)), 1e-9);
        }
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
