using Wavemend.Inference.Checks;
using Wavemend.Inference.Corrections;
using Wavemend.Inference.Geometry;
using Wavemend.Inference.Jobs;
using Wavemend.Inference.Sampling;
using Wavemend.Inference.Sampling.Charts;
using Wavemend.Numerics;
using Wavemend.Numerics.Algebra;
using Wavemend.Waveforms.Models;

namespace Wavemend.Inference.Auto;

/// <summary>The sampling half of the default recipe: look at the posterior, then ask for more calls or deliver it with a verdict.</summary>
internal sealed class AutoEvaluation
{
    /// <summary>A correction that has not passed after this many batches is not converging.</summary>
    private const int MaxBatches = 10;

    /// <summary>The last population is a fair start for the walkers if the best waveform has moved less than this.</summary>
    private const double ReusableMove = 2;

    private readonly JobSettings settings;
    private readonly ErrorModel errorModel;
    private readonly TrainedState state;
    private readonly WaveformSpace space;
    private readonly CorrectedModel model;
    private readonly double[] data;
    private readonly Peak peak;
    private readonly Lazy<Finding> peakFinding;

    public AutoEvaluation(Job job, ErrorModel errorModel, Workbench bench)
    {
        (settings, this.errorModel, state) = (job.Settings, errorModel, TrainedState.From(errorModel.Arrays));
        space = new WaveformSpace(job.Templates, bench);
        model = new CorrectedModel(space, state.Correction);
        data = job.Data;
        peak = Peak.At(model, state.Peak.Centre, state.Peak.Frame);
        peakFinding = new(() => PeakCheck.Of(space, data, peak, state.HeldOut.IsSmall));
    }

    private string EdgeHint => EdgeCheck.Hint(space.Parameters, peak.Centre, peak.Frame);

    public Decision Decide()
    {
        try
        {
            return SampleAndDecide();
        }
        catch (Exception fault) when (fault is JobFailedException or WaveformException)
        {
            string[] sentences = [fault.Message, peakFinding.Value.Check.Passed ? "" : peakFinding.Value.Complaint, EdgeHint];
            throw new JobFailedException(string.Join(' ', sentences.Where(text => text.Length > 0)), fault);
        }
    }

    private Decision SampleAndDecide()
    {
        var site = ChartSite.Near(space, state.Correction.Twin(peak.Centre), state.Correction.TwinFrame, state.Tested?.Chart);
        var sampler = new PosteriorSampler(
            site.Open(space, settings.Seed), new RandomStream(settings.Seed, $"iteration {errorModel.Iteration}"));
        var population = sampler.Population(PosteriorWith(varianceCap: 0), CarriedPopulation());
        double? drift = state is { PeakMoved: not null, Tested: { } tested } ? Drift.Between(tested.Population, population.Points) : null;
        Finding[] learning = [.. state.HeldOut.Findings, Drift.AfterLearning(drift)];

        // Once the correction is good, more calls cannot mend a peak that does not fit the data.
        var settled = learning.All(finding => finding.Check.Passed)
            || (state.HeldOut.IsSmall && drift is not null && !peakFinding.Value.Check.Passed);
        if (settled)
        {
            return Deliver(sampler, population, site, learning, stop: "");
        }

        var request = NextRequest(population, site);
        return ReasonToStop(request) is { } stop ? Deliver(sampler, population, site, learning, stop) : request;
    }

    private Posterior PosteriorWith(double varianceCap) => new(model, data, peak, Posterior.NoiseCorrected(varianceCap));

    /// <summary>The last population, each member moved so that it keeps its twin.</summary>
    private double[][]? CarriedPopulation() => state is { PeakMoved: <= ReusableMove, Tested: { } tested }
        ? [.. tested.Population.Zip(tested.Twins, (point, twin) => twin - state.Correction.Shift(point))]
        : null;

    private string? ReasonToStop(TrainingRequest next)
    {
        var budget = AutoRecipe.Budget(settings);
        return errorModel.AccurateCalls + CallPlacement.BatchOf(next.Points) > budget ? Judgement.BudgetRanOut(budget)
            : errorModel.Iteration >= MaxBatches
                ? $"The correction did not converge in {MaxBatches} batches of calls: the accurate model may be noisy or not smooth."
            : null;
    }

    private TrainingRequest NextRequest(Draws population, ChartSite site)
    {
        var sampled = new SampledPosterior(site, population.Points, [.. population.Points.Select(state.Correction.Twin)]);
        return new TrainingRequest(errorModel.Iteration + 1, CallPlacement.Choose(state.Correction, population), sampled.ToArrays());
    }

    private Outcome Deliver(PosteriorSampler sampler, Draws population, ChartSite site, Finding[] learning, string stop)
    {
        Finding[] findings = [peakFinding.Value, .. NoiseLevelCheck.Of(space, data, peak.Waveform), .. learning];
        var posterior = PosteriorWith(state.HeldOut.VarianceCap);
        var draws = findings.All(finding => finding.Check.Passed)
            ? sampler.Thorough(posterior, settings.Samples, population.Points)
            : sampler.Rough(posterior, settings.Samples, population.Points);
        var uncorrected = ApproximatePosterior.Sample(space, data, state.Candidate.Centre, state.Candidate.Frame, site, settings.Seed);
        Finding[] ofSamples = [.. draws.Findings, EdgeCheck.OfTwins(model, draws.Points), SeamCheck.Of(posterior, draws.Points)];
        var judgement = new Judgement([.. findings, .. ofSamples], errorModel.AccurateCalls, state.HeldOut.Calls)
        {
            FailedCalls = state.FailedCalls,
            Stop = stop,
            Hint = EdgeHint,
        };
        return judgement.ToOutcome(errorModel.Iteration + 1) with
        {
            Samples = [.. draws.Points.Select(space.Parameters.ForUser)],
            ApproximateSamples = [.. uncorrected.Select(space.Parameters.ForUser)],
            Sampler = draws.Sampler,
            Snr = peak.Waveform.Norm,
            Evidence = draws.Evidence,
        };
    }
}
