using Wavemend.Inference.Checks;
using Wavemend.Inference.Geometry;
using Wavemend.Inference.Jobs;
using Wavemend.Inference.Sampling;
using Wavemend.Inference.Sampling.Broad;
using Wavemend.Numerics;
using Wavemend.Numerics.Algebra;

namespace Wavemend.Inference.Auto.Reweighting;

/// <summary>Draws the samples of a reweighted posterior, and gives the verdict on them.</summary>
internal sealed class ReweightedDelivery(WaveformSpace space, Job job, ReweightedState state, FirstPool first)
{
    public const string UpstreamName = "upstream";

    /// <summary>A job draws until its samples are worth this share of their number.</summary>
    private const double EffectiveShare = 0.5;

    /// <summary>Each effective sample costs some ten calls of the approximate model.</summary>
    private const int MostEffective = 50_000;

    /// <summary>Enough to show mass in the final samples that the tested pool lacked.</summary>
    private const int ComparedSamples = 2000;

    /// <summary>In σ: how far the best fit may lie from the best sample. The correction is not known beyond the samples.</summary>
    private const double FitReach = 1;

    /// <summary>
    /// In its log. An upstream evidence that is further from the job's own is of another likelihood, or is no Bayes factor.
    /// </summary>
    private const double SameEvidence = 1;

    private readonly RandomStream random = new(job.Settings.Seed, "reweighted samples");

    /// <summary>
    /// The log of the upstream evidence over the job's own for the approximate model. Null unless it is known and they fit.
    /// </summary>
    private double? UpstreamExcess => first.IsUpstream ? job.Upstream?.LogBayesFactor - first.LogBayesFactor : null;

    /// <param name="posterior">The last pool under the last correction.</param>
    /// <param name="stop">Why the job gets no more calls, if it would have needed more.</param>
    public Outcome Deliver(Reweighted posterior, IReadOnlyList<Finding> learning, string stop, ErrorModel model)
    {
        var (corrected, isGood) = (state.Model(space), state.LastTest.Waveform < 1);
        var best = posterior.Points.Where(point => double.IsFinite(point.LogGain)).MaxBy(point => point.LogLikelihood)!;
        var peak = Peak.Find(corrected, job.Data, best.Point, nearby: null, FitReach);
        Finding[] known =
        [
            PeakCheck.Of(corrected, job.Data, peak, isGood),
            .. learning,
            .. ReweightingChecks.OfPool(space.Parameters, posterior, first, state.Correction.Offsets),
            .. NoiseLevelCheck.Of(space, job.Data, peak.Waveform, isGood),
        ];
        var isUpstream = first.IsUpstream && state.Pursuit is null;
        var isDrawn = !(isUpstream && posterior.Weights.EffectiveCount >= FirstPool.EnoughUpstream)
            && known.All(finding => finding.Check.Passed);
        var shapes = state.Breadth.Shapes(space, job.Data);
        var drawn = isDrawn ? Draw(posterior, shapes) : posterior;
        double[][] Members(Reweighted of) => [.. of.Resampled(ComparedSamples).Select(point => point.Twin.Point)];
        Finding[] ofSamples =
        [
            .. ReweightingChecks.OfPool(space.Parameters, drawn, first, state.Correction.Offsets),
            .. ReweightingChecks.OfSamples(drawn, Math.Max(first.FailedShare, shapes.FailedShare)),
            Drift.AfterLearning(Drift.BetweenRanks(Members(posterior), Members(drawn))),
        ];
        var judgement = new Judgement([.. known, .. ofSamples], model.AccurateCalls, state.LastTest.Calls)
        {
            FailedCalls = state.FailedCalls,
            InheritedCalls = state.Twins.Count(twin => twin.Number < 0),
            Stop = stop,
            Search = Describe(isDrawn),
        };
        var samples = drawn.Resampled(job.Settings.Samples, random.Uniform());
        random.Shuffle<CorrectedPoint>(samples);
        var approximate = first.Members(ApproximatePosterior.SampleCount);
        random.Shuffle<double[]>(approximate);
        var evidence = EvidenceOf(drawn, isDrawn);
        var (bestFit, points) = (space.Parameters.ForUser(peak.Centre), Array.ConvertAll(samples, sample => sample.Point));
        return judgement.ToOutcome(model.Iteration + 1) with
        {
            Samples = points,
            LogLikelihoods = Array.ConvertAll(samples, sample => sample.LogLikelihood),
            EffectiveSamples = Math.Min(Math.Round(drawn.Weights.EffectiveCount), samples.Length),
            ApproximateSamples = approximate,
            Correction = CorrectionKind.Reweighting,
            Sampler = isUpstream && !isDrawn ? UpstreamName : BroadSampler.Name,
            Snr = peak.Waveform.Norm,
            BestFit = new(bestFit, corrected.Spectrum(peak.Centre)),
            Evidence = evidence,
            Peaks =
            [
                new(PeakStatus.Corrected, 1, 1, space.Parameters.ForUser(state.Breadth.Anchor.Centre), model.AccurateCalls)
                {
                    BestFit = bestFit,
                    Evidence = evidence,
                    Samples = points,
                },
            ],
            Search = new(SearchExtent.WholePrior, Starts: 1, Images: 0, state.Breadth.Draws, PeaksFound: 1),
        };
    }

    /// <summary>If it builds on an upstream evidence, its error takes in how far that is from the job's own.</summary>
    private Evidence EvidenceOf(Reweighted drawn, bool isDrawn)
    {
        var excess = UpstreamExcess is { } given and > -SameEvidence and < SameEvidence ? given : 0;
        double[] errors = [isDrawn ? 0 : first.EvidenceError, drawn.Weights.LogMeanError, state.LastTest.EvidenceError, excess];
        var noise = -job.Data.NormSquared / 2;
        return new(noise + drawn.LogBayesFactor + excess, errors.Norm, noise);
    }

    /// <summary>New points, proposed for the corrected posterior.</summary>
    private Reweighted Draw(Reweighted posterior, Shapes shapes)
    {
        var sampler = new BroadSampler(shapes, random);
        var proposal = Pursuit.ProposalFor(posterior, sampler, first);
        var (reweighter, points) = (new Reweighter(space, job.Data, state.Correction), new List<CorrectedPoint>());
        double[] LogGains(SeenPoint[] more)
        {
            points.AddRange(reweighter.Correct(more));
            return [.. points.TakeLast(more.Length).Select(point => point.LogGain)];
        }

        var aim = Math.Clamp(EffectiveShare * job.Settings.Samples, FirstPool.EnoughUpstream, MostEffective);
        return new(sampler.Draw(proposal, first.View, aim, "Sampling the corrected posterior", LogGains), points);
    }

    private string Describe(bool isDrawn) =>
        "The posterior is broad and the models differ little, so it was sampled over the whole prior and reweighted."
        + (first.Upstream is { } upstream ? $" {upstream.Describe(space.Parameters)}" : "")
        + (first.IsUpstream && isDrawn ? " Too few of them kept weight, so the job drew its own." : "")
        + (UpstreamExcess is { } excess
            ? $" The evidence {(Math.Abs(excess) < SameEvidence ? "builds" : "does not build")} on their log Bayes factor, "
                + $"{job.Upstream!.LogBayesFactor:F2}. The job's own for the approximate model is {first.LogBayesFactor:F2}."
            : "");
}
