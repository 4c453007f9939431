using Wavemend.Inference.Checks;
using Wavemend.Inference.Corrections;
using Wavemend.Inference.Geometry;
using Wavemend.Inference.Jobs;
using Wavemend.Inference.Sampling;
using Wavemend.Inference.Sampling.Charts;
using Wavemend.Inference.Sampling.Ensemble;
using Wavemend.Inference.Training;
using Wavemend.Numerics;
using Wavemend.Numerics.Algebra;

namespace Wavemend.Inference.Paper;

/// <summary>The sampling half of the paper's recipe: ask for held-out calls on the posterior, or deliver it with a verdict.</summary>
internal sealed class PaperEvaluation : IDisposable
{
    /// <summary>A request holds this many times the held-out points; the rest replace calls that fail.</summary>
    private const int PointsPerCall = 3;

    /// <summary>A posterior that has already failed a check gets only this many steps of true calls: enough to plot it.</summary>
    private const int RoughSteps = 300;

    private readonly Job job;
    private readonly JobSettings settings;
    private readonly PaperOptions options;
    private readonly ErrorModel errorModel;
    private readonly PaperState state;
    private readonly WaveformSpace space;
    private readonly Posterior standard;
    private readonly Chart? chart;
    private readonly Draws population;
    private readonly ProcessVariance variance;

    public PaperEvaluation(Job job, ErrorModel errorModel, Workbench bench)
    {
        this.job = job;
        (settings, options) = (job.Settings, PaperOptions.Read(job.Settings.RecipeOptions));
        (this.errorModel, state) = (errorModel, PaperState.From(errorModel.Arrays));
        space = new WaveformSpace(job.Templates, bench);
        var model = new CorrectedModel(CorrectedSpace.Of(job.Templates, space, state), new NoCorrection());
        var peak = Peak.At(model, state.Peak.Centre, state.Peak.Frame);
        standard = new Posterior(model, job.Data, peak, Posterior.NoiseCorrected(0));
        chart = new ChartSite(peak.Centre, peak.Frame).Open(model.Space, job.Data, settings.Seed);
        var random = new RandomStream(settings.Seed, $"population {state.TrainingSets}");
        population = new PosteriorSampler(chart, random).Population(standard, guess: null);
        variance = new ProcessVariance(bench.Device, state.Process);
    }

    public Decision Decide() => state.HeldOut is { } heldOut ? Deliver(heldOut) : NextRequest();

    /// <summary>Samples of this process's posterior under one of the likelihoods.</summary>
    /// <param name="directSteps">The most steps to take if no chart serves.</param>
    public PaperDraws Sample(LikelihoodKind kind, int directSteps) =>
        new PaperSampler(standard, state.Process.Region, variance, new(kind, state.NoisePower, state.Gamma)).Draw(
            chart,
            population.Points,
            new EnsembleGoal(settings.Samples, options.EffectiveSamples, options.MaxSteps),
            Math.Min(directSteps, options.MaxSteps),
            new RandomStream(settings.Seed, "ensemble"));

    public void Dispose() => variance.Dispose();

    /// <summary>Asks for calls at the members about which the process knows least.</summary>
    private TrainingRequest NextRequest()
    {
        double[][] members = [.. population.Points.DistinctBy(point => point[0])];
        var picks = members.Zip(variance.At(members)).OrderByDescending(pair => pair.Second).Select(pair => pair.First);
        return new TrainingRequest(
            errorModel.Iteration + 1,
            [.. picks.Take(PointsPerCall * CallLedger.BatchSize(space.Parameters.Dimension))],
            new NamedArrays().Add("population", population.Points));
    }

    private Outcome Deliver(HeldOutError heldOut)
    {
        var (data, peak) = (standard.Data, standard.Peak);
        Finding[] findings =
        [
            PeakCheck.Of(standard.Model, data, peak, heldOut.IsSmall),
            .. NoiseLevelCheck.Of(space, data, peak.Waveform, heldOut.IsSmall),
            .. heldOut.Findings,
        ];
        var draws = Sample(options.Likelihood, findings.All(finding => finding.Check.Passed) ? options.MaxSteps : RoughSteps);
        var (uncorrected, isRough) =
            ApproximatePosterior.Sample(space, data, state.Candidate.Centre, state.Candidate.Frame, site: null, settings.Seed);
        double[][] points = [.. draws.Samples.Select(sample => sample.Parameters)];
        var search = new PaperSearch(space, job, state.Candidate, standard);
        Finding[] ofSamples = [.. PaperChecks.Of(draws, state), SeamCheck.Of(standard, points), .. search.Findings(points)];
        var judgement = new Judgement([.. findings, .. ofSamples], errorModel.AccurateCalls, heldOut.Calls)
        {
            Search = OtherPeaksCheck.Describe(search.Search, sampled: 1),
            FailedCalls = state.FailedCalls,
            Stop = state.TrainingSets < options.Iterations ? Judgement.BudgetRanOut(PaperRecipe.Budget(settings)) : "",
            Hint = state.CompressionError > options.CompressionError
                ? $"Compression lost up to {state.CompressionError:G2} of a training difference: raise recipe_options.max_rank."
                : EdgeCheck.Hint(space.Parameters, peak.Centre, peak.Frame),
        };
        var outcome = judgement.ToOutcome(state.TrainingSets) with
        {
            Samples = [.. points.Select(space.Parameters.ForUser)],
            ApproximateSamples = [.. uncorrected.Select(space.Parameters.ForUser)],
            ApproximateIsRough = isRough,
            LogLikelihoods = [.. draws.Samples.Select(sample => sample.LogLikelihood)],
            Sampler = draws.Sampler,
            Snr = peak.Waveform.Norm,
            BestFit = new(space.Parameters.ForUser(peak.Centre), new CorrectedModel(space, state.Process).Spectrum(peak.Centre)),
            Evidence = population.Evidence ?? (judgement.Passed ? EvidenceByWalkers() : null),
            Search = search.Search,
        };
        return outcome with { Peaks = search.Peaks(outcome) };
    }

    private Evidence? EvidenceByWalkers() => new PosteriorSampler(chart: null, new RandomStream(settings.Seed, "evidence"))
        .Thorough(standard, PosteriorSampler.PopulationSize, population.Points).Evidence;
}
