using Wavemend.Fixtures;
using Wavemend.Fixtures.Ground;
using Wavemend.Inference.Auto.Reweighting;
using Wavemend.Inference.Checks;
using Wavemend.Inference.Jobs;
using Wavemend.Inference.Search;
using Wavemend.Numerics;
using Wavemend.Numerics.Algebra;

namespace Wavemend.Science.Tests.Inference;

public class ReweightingTests
{
    private static readonly Trial Merger = GroundEvent.Small(new(Harmonics: 1));

    [Fact]
    public void BroadPosterior_IsReweightedFromItsFirstCall_AndEachSampleHasTheAccurateLikelihood()
    {
        var (progress, calls) = (new List<StageProgress>(), 0);
        var counted = Merger with
        {
            Accurate = point =>
            {
                calls++;
                return Merger.Accurate(point);
            },
        };

        var outcome = counted.Run(report: stage => progress.AddRange(stage.IsMilestone ? [stage] : []));

        Assert.True(outcome is { Verdict: Verdict.Trusted, Correction: CorrectionKind.Reweighting }, outcome.Reason);
        Assert.Equal((calls, outcome.Iterations - 1), (outcome.AccurateCalls, progress.Count));
        Assert.StartsWith("Batch 1, 61 accurate calls: held-out reweighting_error", progress[0].Stage);
        var errors = outcome.Samples.Zip(outcome.LogLikelihoods, (point, log) =>
            log + Merger.Space.Whitening.Whiten(Merger.Accurate(point)).SquaredDistanceTo(Merger.Job.Data) / 2).Take(500);
        Assert.InRange(errors.Average(Math.Abs), 0, 0.2);
    }

    [Fact]
    public void Models_AgreeDespiteALargeErrorAcrossTheWaveform_ButNotWithAnotherChirp()
    {
        var (space, peak) = (Merger.Space, PeakSearch.FitFromEstimate(Merger.Space, Merger.Job).Value);
        var breadth = Breadth.Of(space, peak, seed: 0);
        var across = new RandomStream(0, "across").Gaussians(peak.Waveform.Length);
        var otherChirp = space.Approximate.At(peak.Centre.With(0, 12));

        Assert.True(breadth.ModelsAgreeAt(space, new(0, peak.Centre, peak.Waveform + 12 / across.Norm * across)));
        Assert.False(breadth.ModelsAgreeAt(space, new(0, peak.Centre, otherChirp)));
    }

    [Fact]
    public void Test_OfNormalErrors_EstimatesAnEighthOfTheirVariance_AndOneMissedRegionFailsIt()
    {
        var errors = 0.2 * new RandomStream(0, "errors").Gaussians(4000);
        ReweightingTest Of(IEnumerable<double> some) => ReweightingTest.Of(0, [.. some.Select(error => (1.0, error + 7, 0.0))]);

        Assert.Equal(0.2 * 0.2 / 8, Of(errors).Divergence, 3e-4);
        Assert.Equal(7 + 0.2 * 0.2 / 2, Of(errors).EvidenceError, 0.01);
        Assert.True(Of(errors[..100]).Finding.Check.Passed);
        Assert.False(Of(errors[..100].With(0, 3)).Finding.Check.Passed);
        Assert.False(Of(errors[..59]).Finding.Check.Passed);
    }

    [Theory]
    [InlineData(new[] { 3.8, 9, 38 }, true)]
    [InlineData(new[] { 9, 1, 2, 3.0 }, true)]
    [InlineData(new[] { 3.8, 38 }, false)]
    [InlineData(new[] { 1, 1.1, 1.2 }, false)]
    [InlineData(new[] { 1, 9, 8.0 }, false)]
    public void Correction_IsDiverging_OnceItsErrorHasRisenTwiceAndByMuch(double[] errors, bool expected) =>
        Assert.Equal(expected, Convergence.Diverging(errors).Contains("got worse from batch to batch"));
}
