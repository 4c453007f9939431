using Wavemend.Fixtures;
using Wavemend.Fixtures.Ground;
using Wavemend.Inference.Jobs;
using Wavemend.Numerics;
using Wavemend.Numerics.Algebra;

namespace Wavemend.Outside.Tests.Inference;

/// <summary>Jobs with broad posteriors that together take too long for <c>dotnet test</c>.</summary>
public class LongReweightingTests
{
    private static readonly Trial Merger = GroundEvent.Small(new(Harmonics: 1));

    [Fact]
    public void ModelsWhosePhasesWindApart_AreTrusted_AndTheSamplesFitUnderTheAccurateModel()
    {
        var trial = GroundEvent.Small(new(Winding: 3));

        var outcome = trial.Run();

        // A sample of seven parameters lies some 3.5 below the best fit in ln L, and one with a wrong phase lies hundreds below.
        Assert.True(outcome.Verdict == Verdict.Trusted, outcome.Reason);
        double Residual(double[] point) => trial.Space.Whitening.Whiten(trial.Accurate(point)).SquaredDistanceTo(trial.Job.Data);
        Assert.InRange(outcome.Samples.Take(500).Average(Residual) - Residual(outcome.BestFit.Point), 3, 11);
    }

    [Fact]
    public void Upstream_IsUsedIfItFits_AndOtherwiseNamedAndLeftOut()
    {
        var samples = BroadJob.Sample(Merger, 8000);
        var middle = samples.Column(GroundModel.Mass).Average();
        Outcome With(double[][] points) =>
            (Merger with { Job = Merger.Job with { Upstream = BroadJob.AsUpstream(points) with { LogBayesFactor = -5 } } }).Run();

        var (whole, half) = (With(samples), With(Array.FindAll(samples, point => point[GroundModel.Mass] > middle)));

        Assert.Equal((Verdict.Trusted, "upstream"), (whole.Verdict, whole.Sampler));
        Assert.Contains("does not build on their log Bayes factor", whole.Reason);
        Assert.Equal((Verdict.Trusted, "tempered mixture"), (half.Verdict, half.Sampler));
        Assert.Contains("their distribution of chirp_mass is off", half.Reason);
        Assert.InRange(JensenShannon.Of(whole.Samples, half.Samples).Physical, 0, 0.003);
        Assert.Equal(whole.Evidence.LogEvidence, half.Evidence.LogEvidence, 0.15);
    }

    [Fact]
    public void NoisyModel_StopsLongBeforeItsBudget_AndSaysHowManyCallsItExpects()
    {
        var whitening = Merger.Space.Whitening;
        var noisy = Merger with
        {
            Accurate = point => whitening.Colour(
                whitening.Whiten(Merger.Accurate(point)) + 0.12 * new RandomStream(0, string.Join(' ', point)).Gaussians(whitening.Length)),
        };

        var outcome = noisy.With(new() { MaxAccurateCalls = 200 }).Run();

        Assert.Equal(Verdict.Untrusted, outcome.Verdict);
        Assert.Matches(@"The budget of 200 accurate calls is too small: the job expects to need about \d{4}", outcome.Reason);
        Assert.InRange(outcome.AccurateCalls, 61, 199);
    }

    [Fact]
    public void JobThatBuildsOnAReweightedOne_NeedsOneTest()
    {
        var outcomes = Trial.RunInTurn(Merger, Merger.With(Merger.Job.Settings with { Seed = 5 }));

        Assert.All(outcomes, outcome => Assert.Equal(Verdict.Trusted, outcome.Verdict));
        Assert.Equal(61, outcomes[1].AccurateCalls);
        Assert.InRange(outcomes[0].AccurateCalls, 121, 1000);
    }
}
