using Wavemend.Fixtures;
using Wavemend.Inference.Jobs;

namespace Wavemend.Science.Tests.Inference;

/// <summary>The quicker jobs of the study of hard posteriors in the benchmarks, on other noise.</summary>
public class HardPosteriorTests
{
    [Theory]
    [InlineData(Hardship.UnconstrainedParameter)]
    [InlineData(Hardship.MissingHarmonics)]
    public void HardJob_IsTrustedAndMatchesDirectSampling(Hardship hardship)
    {
        var trial = HardJob.Make(hardship, seed: 2);

        var outcome = trial.Run();

        Assert.True(outcome.Verdict == Verdict.Trusted, outcome.Reason);
        var score = JensenShannon.Of(DirectSampling.Of(trial, count: 5000).Points, outcome.Samples);
        Assert.InRange(Math.Max(score.Physical, score.Principal), 0, 0.002);
        if (hardship == Hardship.UnconstrainedParameter)
        {
            Assert.All(
                outcome.Samples.CountBy(sample => (int)(4 * sample[^1] / Math.Tau)), quarter => Assert.InRange(quarter.Value, 2300, 2700));
        }
    }

    [Fact]
    public void PosteriorAtTheEndOfAValidRange_IsRightOrNamesTheParameter()
    {
        var trial = HardJob.Make(Hardship.EdgeOfTheValidRange, seed: 2).With(new JobSettings { Samples = 2000, MaxAccurateCalls = 12 });

        var outcome = trial.Run();

        if (outcome.Verdict == Verdict.Trusted)
        {
            Assert.InRange(JensenShannon.Of(DirectSampling.Of(trial, count: 2000).Points, outcome.Samples).Physical, 0, 0.005);
        }
        else
        {
            Assert.Equal(Verdict.Untrusted, outcome.Verdict);
            Assert.Contains("e0", outcome.Reason);
        }
    }
}
