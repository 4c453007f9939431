using Wavemend.Fixtures;
using Wavemend.Inference.Jobs;
using Wavemend.Numerics.Algebra;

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

    [Fact]
    public void SameJobUnspoiled_IsTrustedAndRight()
    {
        var trial = Injection.SmallInspiral.AtSnr(200).Prepare();

        Assert.InRange(new BadJob(trial, [(trial.Accurate, _ => true)], "").Judge().Divergence.Value, 0, 0.002);
    }

    [Fact]
    public void JumpInAnyTailOfIndependentParameters_IsNeverTrusted()
    {
        // Four independent parameters have eight tails, which the usual five calls cannot reach.
        static double[] Line(double[] p) => [.. p, 50, .. new double[59]];
        var smooth = Toy.Trial(Line, new double[4], [.. Enumerable.Range(0, 4).Select(j => Toy.Flat($"x{j}", -30, 30))])
            .With(new JobSettings { Samples = 200, MaxAccurateCalls = 10 });

        Assert.Equal(Verdict.Trusted, smooth.Run().Verdict);
        Assert.All(Enumerable.Range(0, 8), tail =>
        {
            var (j, side) = (tail / 2, 2 * (tail % 2) - 1);
            var jumping = smooth with { Accurate = p => smooth.Accurate(side * p[j] > 1.4 ? p.With(j, p[j] + 2 * side) : p) };
            Assert.Equal(Verdict.Untrusted, jumping.Run().Verdict);
        });
    }
}
