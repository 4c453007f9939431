using Wavemend.Fixtures;

namespace Wavemend.Outside.Tests.Inference;

/// <summary>Hard jobs that need no outside program, but would double the time of <c>dotnet test</c>.</summary>
public class LongJobTests
{
    [Theory]
    [InlineData(Hardship.AllFourteenParameters)]
    [InlineData(Hardship.PlungeInsideTheData)]
    public void HardJob_IsTrustedAndMatchesTheAccurateModelsOwnChart(Hardship hardship)
    {
        var trial = HardJob.Make(hardship, seed: 2);

        var (outcome, divergence) = new BadJob(trial, [(trial.Accurate, _ => true)], "unspoiled").Judge();

        Assert.True(outcome.Verdict == Verdict.Trusted, outcome.Reason);
        Assert.InRange(divergence.Value, 0, 0.002);
    }
}
