using System.Numerics;
using Wavemend.Fixtures;
using Wavemend.Inference;
using Wavemend.Inference.Jobs;
using Wavemend.Inference.Priors;
using Wavemend.Inference.Summaries;
using Wavemend.Numerics.Algebra;
using Wavemend.Waveforms.Models;

namespace Wavemend.Science.Tests.Inference;

/// <summary>Whole jobs on a small inspiral, against direct sampling of the accurate model.</summary>
public class AutoRecipeTests
{
    private const double Target = 0.002;

    private static readonly Lazy<Trial> Biased = new(Injection.SmallInspiral.Prepare);
    private static readonly Lazy<Wavemend.Inference.Sampling.Draws> Direct = new(() => DirectSampling.Of(Biased.Value));

    [Fact]
    public void BiasedModel_GivesTheAccurateModelsPosteriorAndEvidence()
    {
        var outcome = Biased.Value.Run();

        AssertRight(outcome, Direct.Value.Points);
        Assert.InRange(outcome.AccurateCalls, 7, 25);
        Assert.InRange(JensenShannon.Of(Direct.Value.Points, outcome.ApproximateSamples).Principal, 0.6, 0.7);
        Assert.Equal(
            Direct.Value.Evidence.LogEvidence,
            outcome.Evidence.LogEvidence,
            4 * double.Hypot(outcome.Evidence.Error, Direct.Value.Evidence.Error));
        Assert.Contains($"rests on {outcome.AccurateCalls} accurate calls", outcome.Reason);
        Assert.Contains("cannot rule out a peak elsewhere", outcome.Reason);
    }

    [Fact]
    public void DirectSampling_AgreesWithThePlainEnsembleSampler() =>
        Assert.InRange(JensenShannon.Of(DirectSampling.ByEnsemble(Biased.Value, count: 6000), Direct.Value.Points).Largest, 0, Target);

    [Fact]
    public void IdenticalModels_GiveTheOrdinaryPosteriorForTheFewestCalls()
    {
        var outcome = Biased.Value.Exact.WithEstimate(Biased.Value.Truth).Run();

        AssertRight(outcome, Direct.Value.Points);
        Assert.Equal(1 + 6, outcome.AccurateCalls);
        Assert.InRange(JensenShannon.Of(Direct.Value.Points, outcome.ApproximateSamples).Largest, 0, Target);
    }

    [Fact]
    public void BiasOfHundredsOfMarginalWidths_IsRemoved()
    {
        var trial = (Injection.SmallInspiral with { Free = [("chirp_mass", null), ("dist", null)] }).Prepare();

        var outcome = trial.Run();

        AssertRight(outcome, DirectSampling.Of(trial).Points);
        Assert.InRange(Math.Abs(Moments.Of(outcome.Samples.Column(0)).Standardise(outcome.ApproximateSamples[0][0])), 300, 1e5);
    }

    [Fact]
    public void AccurateModelThatFailsAtAThirdOfAllPoints_IsStillRightAndSaysSo()
    {
        var trial = Biased.Value;

        var outcome = (trial with
        {
            Accurate = p => BitConverter.DoubleToInt64Bits(p[0]) % 3 == 0 ? throw new WaveformException("No.") : trial.Accurate(p),
        }).Run();

        AssertRight(outcome, Direct.Value.Points);
        Assert.Matches(@"\([1-9]\d* failed", outcome.Reason);
    }

    [Fact]
    public void AccurateModelThatAlwaysFails_FailsWithItsMessage()
    {
        var outcome = (Biased.Value with { Accurate = _ => throw new WaveformException("Out of memory.") }).Run();

        Assert.Equal(Verdict.Failed, outcome.Verdict);
        Assert.EndsWith("Out of memory.", outcome.Reason);
    }

    [Fact]
    public void PosteriorThatWrapsRoundItsPeriod_IsRightOnBothSides()
    {
        // The prior's ends are put at the posterior's median.
        var seam = Moments.Of(Direct.Value.Points.Column(3)).Mean;
        var free = Injection.SmallInspiral.Free.Select(p => p.Name == "phase" ? (p.Name, new PeriodicPrior(seam, seam + Math.Tau)) : p);

        var outcome = (Injection.SmallInspiral with { Free = [.. free] }).Prepare().Run();

        Assert.All(outcome.Samples, sample => Assert.InRange(sample[3], seam, seam + Math.Tau));
        Assert.InRange(outcome.Samples.Count(sample => sample[3] > seam + Math.PI), 4500, 5500);
        AssertRight(
            outcome with { Samples = [.. outcome.Samples.Select(s => s.With(3, seam + Math.IEEERemainder(s[3] - seam, Math.Tau)))] },
            Direct.Value.Points);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(4)]
    [InlineData(12)]
    public void BudgetThatRunsOut_IsKeptAndNeverTrusted(int budget)
    {
        var outcome = Biased.Value.With(new JobSettings { MaxAccurateCalls = budget, Samples = 500 }).Run();

        Assert.NotEqual(Verdict.Trusted, outcome.Verdict);
        Assert.InRange(outcome.AccurateCalls, 1, budget);
        Assert.StartsWith($"The budget of {budget} accurate call", outcome.Reason);
    }

    [Fact]
    public void LargerBudget_BeginsWithTheSameCalls()
    {
        static List<double[]> Calls(int budget)
        {
            var points = new List<double[]>();
            var trial = Biased.Value.With(new JobSettings { MaxAccurateCalls = budget, Samples = 200 });
            (trial with { Accurate = point => { points.Add(point); return trial.Accurate(point); } }).Run();
            return points;
        }

        var (few, more) = (Calls(10), Calls(100));

        Assert.InRange(few.Count, 2, more.Count - 1);
        Assert.Equal(few, more[..few.Count]);
    }

    [Fact]
    public void DataWithNoSignal_FailsWithoutAnAccurateCall()
    {
        var signal = Biased.Value.Accurate(Biased.Value.Truth);

        var outcome = Biased.Value.WithData((x, i) => x - signal[i]).Run();

        Assert.Equal((Verdict.Failed, 0), (outcome.Verdict, outcome.AccurateCalls));
        Assert.StartsWith("There is no signal", outcome.Reason);
    }

    [Theory]
    [InlineData(400)]
    [InlineData(3000)]
    public void CandidateOnAWrongPeak_IsNeverTrustedAndSaysSo(double lateSeconds)
    {
        var outcome = Biased.Value
            .WithEstimate(Biased.Value.Truth.With(2, Biased.Value.Truth[2] + lateSeconds))
            .With(new JobSettings { Samples = 500 })
            .Run();

        Assert.NotEqual(Verdict.Trusted, outcome.Verdict);
        Assert.Contains("wrong peak", outcome.Reason);
    }

    [Fact]
    public void NoisyAccurateModel_IsNeverTrusted()
    {
        var (trial, random) = (Biased.Value.With(new JobSettings { Samples = 500, MaxAccurateCalls = 30 }), new Random(1));

        var outcome = (trial with
        {
            Accurate = p => [.. trial.Accurate(p).Select(h => h * Complex.FromPolarCoordinates(1, 0.003 * (random.NextDouble() - 0.5)))],
        }).Run();

        Assert.Equal(Verdict.Untrusted, outcome.Verdict);
        Assert.False(outcome.Checks.Single(check => check.Name == "waveform_error").Passed);
    }

    [Fact]
    public void TrainedModel_PredictsTheAccurateWaveformInItsRegionAndRefusesOutside()
    {
        var (trial, models) = (Biased.Value.With(new JobSettings { Samples = 200 }), new List<ErrorModel>());
        var samples = trial.Run(models.Add).Samples;
        var (whitening, sigma) = (trial.Space.Whitening, Moments.Of(samples.Column(0)).Sigma);

        var corrected = Recipes.Named("auto").Open(trial.Job.Templates, models[^1], Trial.Bench());

        Assert.All(samples.Append(trial.Truth), point =>
        {
            var (spectrum, variance) = corrected.Predict(point);
            Assert.InRange(whitening.Whiten(spectrum).DistanceTo(whitening.Whiten(trial.Accurate(point))), 0, 0.05);
            Assert.InRange(variance, 0, 0.01);
        });
        Assert.StartsWith("chirp_mass:", Assert.Throws<InvalidInputException>(() => corrected.Predict(trial.Truth.With(0, 2e5))).Message);
        Assert.StartsWith(
            "parameters:",
            Assert.Throws<InvalidInputException>(() => corrected.Predict(trial.Truth.With(0, trial.Truth[0] + sigma))).Message);
    }

    private static void AssertRight(Outcome outcome, IReadOnlyList<double[]> reference)
    {
        Assert.True(outcome.Verdict == Verdict.Trusted, outcome.Reason);
        Assert.Equal(10_000, outcome.Samples.Count);
        Assert.InRange(JensenShannon.Of(reference, outcome.Samples).Largest, 0, Target);
    }
}
