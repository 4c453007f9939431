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
    private static readonly Trial Merger = Small(new(Harmonics: 1));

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
    public void ModelsWhosePhasesWindApart_AreTrusted_AndTheSamplesFitUnderTheAccurateModel()
    {
        var trial = Small(new(Winding: 3));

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

    private static Trial Small(GroundModel accurate) =>
        GroundEvent.Make(seed: 1003, accurate, free: GroundEvent.KnownSky).With(new() { Seed = 1, Samples = 4000 });
}
