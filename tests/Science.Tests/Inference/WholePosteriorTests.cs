using System.Text.Json;
using Wavemend.Fixtures;
using Wavemend.Fixtures.WholePrior;
using Wavemend.Inference;
using Wavemend.Inference.Jobs;
using Wavemend.Numerics.Algebra;
using Wavemend.Waveforms.Models;

namespace Wavemend.Science.Tests.Inference;

/// <summary>Posteriors that are more than one peak, against a grid over the whole prior or a closed form.</summary>
public class WholePosteriorTests
{
    private static readonly JobSettings Quick = new() { Samples = 2000 };

    public static TheoryData<NamedProblem> Names => [.. Enum.GetValues<NamedProblem>()];

    public static TheoryData<WholePriorKind> Kinds => [.. Enum.GetValues<WholePriorKind>()];

    [Theory]
    [MemberData(nameof(Names))]
    public void ProblemThatOnePeakGetsWrong_IsTrustedAndRight(NamedProblem name) => AssertRight(WholePriorJob.Make(name), 0.003);

    [Theory]
    [MemberData(nameof(Kinds))]
    public void RandomProblem_IsTrustedAndRight(WholePriorKind kind) => AssertRight(WholePriorJob.Make(kind, seed: 1007), 0.01);

    [Theory]
    [InlineData(WholePriorKind.FarPeaks, 10)]
    [InlineData(WholePriorKind.SideLobes, 13)]
    public void LightPeakBelowTheSlopesOfHigherOnes_IsFound(WholePriorKind kind, int seed) =>
        AssertRight(WholePriorJob.Make(kind, seed), 0.003);

    [Theory]
    [InlineData(33, 0)]
    [InlineData(62, Math.PI)]
    public void MirrorPeakThatOnlyTheAccurateModelHas_IsNamedAndNotTrusted(int seed, double sumOfImages)
    {
        var outcome = WholePriorJob.Make(WholePriorKind.BrokenSymmetry, seed).Trial.Run();

        Assert.Equal(Verdict.Untrusted, outcome.Verdict);
        var hidden = Assert.Single(outcome.Peaks, peak => peak.Status == PeakStatus.Unresolved);
        Assert.Equal(sumOfImages, outcome.Peaks[0].ApproximateBestFit[2] + hidden.ApproximateBestFit[2], 1e-9);
        Assert.Contains("in peaks that have no samples", outcome.Reason);
        Assert.Equal(outcome.AccurateCalls, outcome.Peaks.Sum(peak => peak.AccurateCalls));
    }

    [Fact]
    public void TailThatFallsToAFinishedPeak_GetsItsCalls() => AssertRight(WholePriorJob.Make(WholePriorKind.LevelTail, seed: 140), 0.003);

    [Fact]
    public void BumpWhoseDipIsAboutAsDeepAsABarrier_KeepsItsMass() =>
        AssertRight(WholePriorJob.Make(WholePriorKind.MirrorPeaks, seed: 1018), 0.01);

    [Fact]
    public void ExactSymmetry_CostsAProofAndNoSecondCorrection()
    {
        var outcome = Mirrored(miss: 0).Run();

        Assert.Equal((Verdict.Trusted, SearchExtent.WholePrior), (outcome.Verdict, outcome.Search.Extent));
        Assert.Equal(2, outcome.Peaks.Count);
        Assert.All(outcome.Peaks, peak => Assert.Equal(0.5, peak.Weight, 0.03));
        Assert.InRange(outcome.Peaks.Min(peak => peak.AccurateCalls), 3, 4);
        Assert.Equal(outcome.AccurateCalls, outcome.Peaks.Sum(peak => peak.AccurateCalls));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(2.5)]
    public void PeaksThatOnlyTheAccurateModelTellsApart_HaveTheWeightsOfTheClosedForm(double miss)
    {
        var outcome = Mirrored(miss).Run();

        Assert.True(outcome.Verdict == Verdict.Trusted, outcome.Reason);
        Assert.Equal(1 / (1 + Math.Exp(-miss * miss / 2)), outcome.Samples.Count(sample => sample[0] > 0) / 2000.0, 0.02);
        Assert.All(outcome.Peaks, peak => Assert.Equal(0.5, peak.ApproximateWeight, 0.01));
    }

    [Fact]
    public void StartOnAPeakThatTheAccurateModelRejects_EndsOnTheOther()
    {
        var outcome = Mirrored(miss: 12).Run();

        Assert.True(outcome.Verdict == Verdict.Trusted, outcome.Reason);
        Assert.All(outcome.Samples, sample => Assert.True(sample[0] > 0));
        Assert.Equal([PeakStatus.Corrected, PeakStatus.Negligible], outcome.Peaks.Select(peak => peak.Status));
    }

    [Fact]
    public void PeakThatOnlyTheApproximateModelMisses_IsFoundThoughTheModelsAgreeAtTheFirst()
    {
        var trial = Mirrored(miss: 7);
        var swapped = trial.Exact.WithEstimate([5, 1]) with { Accurate = Mirrored(miss: 0).Accurate };

        var outcome = swapped.Run();

        Assert.True(outcome.Verdict == Verdict.Trusted, outcome.Reason);
        Assert.Equal(0.5, outcome.Samples.Count(sample => sample[0] > 0) / 2000.0, 0.02);
    }

    [Fact]
    public void PeakWhereTheAccurateModelFails_IsUnresolvedAndTheVerdictSaysWhere()
    {
        var trial = Mirrored(miss: 1);

        var outcome = (trial with { Accurate = p => p[0] > 0 ? throw new WaveformException("No.") : trial.Accurate(p) }).Run();

        Assert.Equal(Verdict.Untrusted, outcome.Verdict);
        Assert.Equal([PeakStatus.Corrected, PeakStatus.Unresolved], outcome.Peaks.Select(peak => peak.Status));
        Assert.Matches(@"The highest is at x = (5|4\.99)", outcome.Reason);
    }

    [Fact]
    public void BudgetForOnePeakOfTwo_IsNotTrusted() =>
        Assert.StartsWith("The budget of 8", Mirrored(miss: 1).With(Quick with { MaxAccurateCalls = 8 }).Run().Reason);

    [Fact]
    public void PaperRecipe_WithASecondPeak_IsNotTrustedAndNamesIt()
    {
        var options = JsonSerializer.Deserialize<Dictionary<string, JsonElement>>("""{"points": 64, "effective_samples": 2000}""");

        var outcome = Mirrored(miss: 1).With(Quick with { Recipe = "paper", RecipeOptions = options }).Run();

        Assert.Equal(Verdict.Untrusted, outcome.Verdict);
        Assert.Contains("The recipe paper corrects one peak", outcome.Reason);
    }

    [Fact]
    public void TrainedModel_PredictsAtEveryCorrectedPeak()
    {
        var (trial, models) = (Mirrored(miss: 1), new List<ErrorModel>());
        var (samples, whitening) = (trial.Run(models.Add).Samples, trial.Space.Whitening);

        var corrected = Recipes.Named("auto").Open(trial.Job.Templates, models[^1], Trial.Bench());

        Assert.Equal(2, samples.Take(100).DistinctBy(sample => Math.Sign(sample[0])).Count());
        Assert.All(samples.Take(100), point => Assert.InRange(
            whitening.Whiten(corrected.Predict(point).Spectrum).DistanceTo(whitening.Whiten(trial.Accurate(point))), 0, 0.05));
    }

    /// <summary>Like peaks at x = ±5. The accurate model misses the data by a given length at −5, where the job starts.</summary>
    private static Trial Mirrored(double miss)
    {
        static double[] Even(double[] p) => [p[0] * p[0], 3 * p[1], 50, .. new double[61]];
        var parameters = new[] { Toy.Flat("x", -10, 10), Toy.Flat("y", -10, 10) };
        var accurate = Toy.Trial(p => Even(p).With(5, p[0] < 0 ? miss : 0), [5, 1], parameters).Accurate;
        return Toy.Trial(Even, [5, 1], parameters).WithEstimate([-5, 1]).With(Quick) with { Accurate = accurate };
    }

    private static void AssertRight(WholePriorJob job, double limit)
    {
        var (outcome, divergence) = job.Judge();

        Assert.True(outcome.Verdict == Verdict.Trusted, outcome.Reason);
        Assert.InRange(divergence.Value, 0, limit);
    }
}
