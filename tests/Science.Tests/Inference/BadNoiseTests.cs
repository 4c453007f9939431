using Wavemend.Fixtures;
using Wavemend.Inference.Checks;
using Wavemend.Numerics;
using Wavemend.Numerics.Algebra;

namespace Wavemend.Science.Tests.Inference;

/// <summary>A seeded sample of the study of bad noise in the benchmarks.</summary>
public class BadNoiseTests
{
    [Fact]
    public void CorrelationOfChannels_DoesNotGrowWithTheirLevel()
    {
        var trial = BadNoise.Make(NoiseTrouble.LouderInABand, 7).Right;
        var noise = new RandomStream(1, "louder").Gaussians(trial.Job.Data.Length);
        var fit = trial.Space.Whitening.Whiten(trial.Accurate(trial.Truth));
        var half = noise.Length / 2;
        double[] shared = [.. noise[..half], .. noise[half..] + 0.5 * noise[..half]];
        double Correlation(double gain) =>
            NoiseLevelCheck.Of(trial.Space, fit + gain * shared, fit).Single(one => one.Check.Name == "channel_correlation").Check.Value;

        Assert.Equal(Correlation(2), Correlation(20), 1e-9);
        Assert.InRange(Correlation(20), 0.2, 0.5);
    }

    [Theory]
    [InlineData(NoiseTrouble.LouderInABand, 7, "noise_under_signal", "Hz, the best fit leaves")]
    [InlineData(NoiseTrouble.LouderForAWhile, 8, "noise_under_signal", "Under the signal")]
    [InlineData(NoiseTrouble.SharedChannels, 2, "channel_correlation", "channels I and II")]
    [InlineData(NoiseTrouble.FilledInStretch, 0, "quiet_stretch", "almost no noise")]
    public void BadNoise_FailsItsCheckWhichPassesOnceTheNoiseIsStated(NoiseTrouble trouble, int seed, string name, string words)
    {
        var job = BadNoise.Make(trouble, seed);

        var failed = Findings(job.Told).Single(finding => finding.Check.Name == name);

        Assert.False(failed.Check.Passed, job.Detail);
        Assert.Contains(words, failed.Complaint);
        Assert.Equal(trouble != NoiseTrouble.SharedChannels, Findings(job.Right).All(finding => finding.Check.Passed));
    }

    [Theory]
    [InlineData(NoiseTrouble.ZeroPadding)]
    [InlineData(NoiseTrouble.EstimatedNoise)]
    public void NoiseThatCanBeMended_IsTrustedAndRight(NoiseTrouble trouble) =>
        Assert.InRange(BadNoise.Make(trouble, seed: 1).Judge().Divergence ?? 1, 0, 0.005);

    private static IReadOnlyList<Finding> Findings(Trial trial) =>
        NoiseLevelCheck.Of(trial.Space, trial.Job.Data, trial.Space.Whitening.Whiten(trial.Accurate(trial.Truth)));
}
