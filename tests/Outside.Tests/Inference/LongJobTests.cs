using Wavemend.Fixtures;
using Wavemend.Inference.Calibration;
using Wavemend.Inference.Jobs;

namespace Wavemend.Outside.Tests.Inference;

/// <summary>Hard jobs too long for <c>dotnet test</c>. The benchmark <c>hard-posteriors</c> scores them against direct sampling.</summary>
public class LongJobTests
{
    [Theory]
    [InlineData(Hardship.AllFourteenParameters)]
    [InlineData(Hardship.PlungeInsideTheData)]
    public void HardJob_IsTrustedAndHoldsTheTruthThatTheApproximatePosteriorMisses(Hardship hardship)
    {
        var trial = HardJob.Make(hardship, seed: 2).With(new JobSettings { Samples = 1000 });
        double Outermost(IReadOnlyList<double[]> samples) =>
            TruthRanks.Of([.. trial.Job.Templates.Parameters.Select(p => p.Prior)], samples, trial.Truth)
                .Axes.Min(rank => Math.Min(rank, 1 - rank));

        var outcome = trial.Run();

        Assert.True(outcome.Verdict == Verdict.Trusted, outcome.Reason);
        Assert.InRange(Outermost(DirectSampling.TruePeak(trial, outcome).Samples), 0.001, 0.5);
        Assert.InRange(Outermost(outcome.ApproximateSamples), 0, 0.001);
    }
}
