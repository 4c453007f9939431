using Wavemend.Fixtures;

namespace Wavemend.Science.Tests.Inference;

/// <summary>A seeded sample of the study of bad jobs in the benchmarks.</summary>
public class FalseTrustTests
{
    public static TheoryData<Trouble> Troubles => [.. Enum.GetValues<Trouble>()];

    [Theory]
    [MemberData(nameof(Troubles))]
    public void SpoiledJob_IsRefusedWithAReasonOrRight(Trouble trouble)
    {
        var (outcome, divergence) = BadJob.Make(trouble, Injection.SmallInspiral.AtSnr(200), seed: 1).Judge();

        Assert.InRange(divergence ?? 0, 0, 0.01);
        Assert.Equal(divergence is not null, outcome.Reason.StartsWith("Every self-check passed", StringComparison.Ordinal));
    }
}
