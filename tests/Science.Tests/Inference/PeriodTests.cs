using System.Numerics;
using Wavemend.Fixtures;
using Wavemend.Inference.Checks;
using Wavemend.Inference.Geometry;
using Wavemend.Inference.Priors;
using Wavemend.Inference.Summaries;
using Wavemend.Numerics;
using Wavemend.Numerics.Algebra;
using Wavemend.Waveforms.Models;
using static Wavemend.Numerics.Algebra.ArrayAlgebra;

namespace Wavemend.Science.Tests.Inference;

/// <summary>Posteriors that meet the end of a period.</summary>
public class PeriodTests
{
    [Theory]
    [InlineData(1400)]
    [InlineData(3000)]
    public void RidgeThatWindsThroughSeveralPeriods_MatchesThePlainSampler(int firstBin)
    {
        // In a band of 32 bins far from zero, σ of the time is 3 or 6.5 rad of the phase.
        double[] Narrow(double[] p) => [..
            from k in Enumerable.Range(0, 32)
            let value = Complex.FromPolarCoordinates(50 / Math.Sqrt(32), p[1] - (firstBin + k) * p[0])
            from part in new[] { value.Real, value.Imaginary }
            select part];
        var trial = Toy.Trial(
            Narrow, [0, 1], Toy.Flat("time", -0.1, 0.1), new(new ModelParameter("phase", 0, Math.Tau), new PeriodicPrior(0, Math.Tau)));
        var plain = DirectSampling.ByEnsemble(trial);

        var outcome = trial.Run();

        Assert.True(outcome.Verdict == Verdict.Trusted, outcome.Reason);
        Assert.Equal(1, Moments.Of(outcome.Samples.Column(0)).Sigma * 50 * Math.Sqrt((32 * 32 - 1) / 12.0), 0.03);
        Assert.InRange(JensenShannon.Of(plain, outcome.Samples).Physical, 0, 0.002);
        Assert.InRange(JensenShannon.Of(plain, DirectSampling.Of(trial).Points).Physical, 0, 0.002);
    }

    [Fact]
    public void Cell_OfAnyFrame_HoldsExactlyOneCopyOfEachPoint()
    {
        var random = new RandomStream(1, "frames");
        for (var trial = 0; trial < 50; trial++)
        {
            var cell = new PeriodCell([2, null, 3], random.Gaussians(3), Frame.FromRows(Tabulate(3, _ => random.Gaussians(3))));
            var point = 5 * random.Gaussians(3);

            var inside = cell.Into(point);

            Assert.Equal(point[1], inside[1]);
            Assert.Equal(0, Math.IEEERemainder(inside[0] - point[0], 2), 1e-9);
            Assert.Equal(0, Math.IEEERemainder(inside[2] - point[2], 3), 1e-9);
            Assert.Equal(
                [(0, 0)],
                from m in Enumerable.Range(-9, 19)
                from n in Enumerable.Range(-9, 19)
                where cell.Contains(inside + [2 * m, 0, 3 * n])
                select (m, n));
        }
    }

    [Theory]
    [InlineData(0.01, Math.Tau, null, false)]
    [InlineData(0.01, 6.27, Math.Tau, false)]
    [InlineData(3, Math.Tau, null, true)]
    [InlineData(0.01, 3, null, true)]
    [InlineData(0.01, 6, Math.Tau, true)]
    public void PlainPriorOnAPhase_FailsOnlyIfThePosteriorGoesOnAtItsOtherEnd(double phase, double high, double? period, bool passes)
    {
        var space = Toy.Space(
            Toy.Chirp,
            Toy.Flat("arrival", 0, 1),
            Toy.Flat("length", 0, 1),
            new(new ModelParameter("phase", 0, high, period), new UniformPrior(0, high)));

        var finding = SeamCheck.Of(Toy.PosteriorOf(space, Toy.Chirp([0.2, 0.5, phase]), start: [0.2, 0.5, phase]), [[0.2, 0.5, phase]]);

        Assert.Equal(passes, finding.Check.Passed);
        Assert.True(passes || finding.Complaint.Contains("Give phase a periodic prior", StringComparison.Ordinal));
    }

    [Fact]
    public void NarrowRidgeThatBendsToTheCellsEnd_FailsAndNamesThePhase()
    {
        var posterior = Toy.PosteriorOf(Toy.ChirpSpace(), Toy.Chirp([0.2, 0.5, 1]), start: [0.2, 0.5, 1]);

        var finding = SeamCheck.Of(posterior, Tabulate(100, i => new[] { 0.2, 0.5, 1 + 3e-4 * i * i }));

        Assert.Equal((0.08, false), (finding.Check.Value, finding.Check.Passed));
        Assert.Contains("winds round phase", finding.Complaint);
    }
}
