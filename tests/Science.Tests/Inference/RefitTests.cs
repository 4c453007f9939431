using System.Numerics;
using Wavemend.Fixtures;
using Wavemend.Inference.Jobs;
using Wavemend.Numerics.Algebra;

namespace Wavemend.Science.Tests.Inference;

/// <summary>Jobs that build on an earlier one: a seeded sample of the study in the benchmarks.</summary>
public class RefitTests
{
    private static readonly Trial Line =
        Toy.Trial(p => [p[0], p[1], 50, .. new double[61]], [0, 0], Toy.Flat("x", -30, 30), Toy.Flat("y", -30, 30))
            .With(new JobSettings { Samples = 1000 });

    [Theory]
    [InlineData(Change.MoveUnderOneSigma, 2)]
    [InlineData(Change.FreshNoise, 8)]
    [InlineData(Change.DoubledWindow, 25)]
    [InlineData(Change.EarlierJobOutOfBudget, 25)]
    public void Refit_IsTrustedAndRightWithinItsCalls(Change change, int calls)
    {
        var (_, later, divergence) = Refit.Make(change, Injection.SmallInspiral.AtSnr(200), seed: 1001).Judge();

        Assert.True(later.Verdict == Verdict.Trusted, later.Reason);
        Assert.InRange(later.AccurateCalls, 2, calls);
        Assert.InRange(divergence.Value, 0, 0.002);
    }

    [Fact]
    public void SmallMoves_AddUpUntilAWholeBatchIsDue()
    {
        var outcomes = Trial.RunInTurn(Enumerable.Range(0, 4).Select(step => At(Line, 0.6 * step)));

        Assert.All(outcomes, outcome => Assert.Equal(Verdict.Trusted, outcome.Verdict));
        Assert.Equal([2, 2, 5], outcomes.Skip(1).Select(outcome => outcome.AccurateCalls));
        Assert.Contains("of the job that it builds on", outcomes[1].Reason);
    }

    [Fact]
    public void MoveOntoAJumpThatTheEarlierJobNeverReached_IsNotTrustedOnTheOldTest()
    {
        var jumping = Line with { Accurate = p => Line.Accurate(p[0] > 4 ? p.With(0, p[0] + 2) : p) };

        var outcomes = Trial.RunInTurn(jumping, At(jumping, 3.5).With(new JobSettings { Samples = 1000, MaxAccurateCalls = 5 }));

        Assert.Equal([Verdict.Trusted, Verdict.Untrusted], outcomes.Select(outcome => outcome.Verdict));
    }

    [Fact]
    public void EarlierCallsOfAModelWithOtherDiscreteChoices_AreDropped()
    {
        var other = Line with { Accurate = p => Line.Accurate(p.With(1, p[1] + 2.5)) };

        var later = Trial.RunInTurn(other, Line)[1];

        Assert.True(later.Verdict == Verdict.Trusted, later.Reason);
        Assert.Equal(0, later.Samples.Average(sample => sample[1]), 0.1);
        Assert.DoesNotContain("builds on", later.Reason);
    }

    [Fact]
    public void BestFit_HasTheAccurateWaveformAndTheLeastResidual()
    {
        var trial = Injection.SmallInspiral.AtSnr(200).Prepare().With(new JobSettings { Samples = 200 });
        double[] White(Complex[] spectrum) => trial.Space.Whitening.Whiten(spectrum);

        var outcome = trial.Run();

        var best = White(trial.Accurate(outcome.BestFit.Point));
        Assert.InRange(White(outcome.BestFit.Spectrum).DistanceTo(best), 0, 0.02);
        Assert.All(outcome.Samples, sample => Assert.True(
            trial.Job.Data.SquaredDistanceTo(White(trial.Accurate(sample))) > trial.Job.Data.SquaredDistanceTo(best) - 0.05));
    }

    private static Trial At(Trial trial, double x) => trial with { Job = trial.Job with { Data = trial.Job.Data.With(0, x) } };
}
