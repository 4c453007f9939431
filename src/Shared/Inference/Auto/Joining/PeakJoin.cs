using Wavemend.Inference.Checks;
using Wavemend.Inference.Geometry;
using Wavemend.Inference.Jobs;
using Wavemend.Inference.Sampling;
using Wavemend.Numerics;
using Wavemend.Numerics.Algebra;

namespace Wavemend.Inference.Auto.Joining;

/// <summary>A peak that gets no more calls.</summary>
/// <param name="Stop">Why, if it would have needed more.</param>
internal sealed record FinishedPeak(int Index, PeakEvaluation Evaluation, string Stop);

/// <summary>Draws each finished peak's samples, joins them by their evidences, and gives the verdict on the whole.</summary>
internal sealed class PeakJoin(WaveformSpace space, Job job, JoinedState state, PeakOdds odds)
{
    /// <summary>A peak's first draw is for this many times the weight that Laplace's approximation gives it.</summary>
    private const double Oversampling = 1.5;

    /// <summary>With fewer samples, a peak's own checks would fail by chance.</summary>
    private const int LeastDrawn = 1000;

    /// <summary>A peak without samples or accurate calls is listed if the approximate model gives it this much weight.</summary>
    private const double ListedWeight = 1e-3;

    /// <param name="finished">Heaviest first.</param>
    public Outcome Deliver(IReadOnlyList<FinishedPeak> finished, ErrorModel model)
    {
        var heaviest = finished[0].Evaluation;
        Finding[] known =
        [
            .. finished.SelectMany(peak => Located(peak, peak.Evaluation.Findings, finished)),
            .. NoiseLevelCheck.Of(space, job.Data, heaviest.Peak.Waveform, Measured(finished[0].Index).State.HeldOut.IsSmall),
        ];
        var drawn = Draw(finished, thorough: known.All(finding => finding.Check.Passed));
        var weights = WeightsOf(drawn);
        var ofSamples = drawn.SelectMany(peak => Located(peak.Peak, peak.Draws.Findings, finished));
        var left = odds.Distinct.Except(drawn.Select(peak => peak.Peak.Index)).Select(index => LeftOut(index, model)).ToList();
        Finding[] findings = [.. known, .. ofSamples, OtherPeaksCheck.Of(weights.LogSum, left)];
        var judgement = new Judgement(findings, model.AccurateCalls, finished.Sum(peak => Measured(peak.Index).State.HeldOut.Calls))
        {
            FailedCalls = state.FailedCalls,
            InheritedCalls = finished.SelectMany(peak => Measured(peak.Index).State.Twins.Select(twin => twin.Number))
                .Distinct()
                .Count(number => number < 0),
            Stop = string.Join(' ', finished.Select(peak => peak.Stop).Where(stop => stop.Length > 0).Distinct()),
            Hint = heaviest.EdgeHint,
            Search = OtherPeaksCheck.Describe(state.Search, drawn.Count),
        };

        var random = new RandomStream(job.Settings.Seed, "joining");
        var scored = drawn.ConvertAll(peak => ForUser(peak.Draws.Points).Zip(peak.Draws.LogLikelihoods).ToArray());
        var parts = Mixing.Parts(scored, weights.Shares, job.Settings.Samples);
        var samples = Mixing.Shuffled(parts, random);
        var uncorrected = new UncorrectedPeaks(space, job, state.Peaks, finished);
        var (approximate, isRough) = uncorrected.Sample(random);
        return judgement.ToOutcome(model.Iteration + 1) with
        {
            Samples = Array.ConvertAll(samples, sample => sample.First),
            LogLikelihoods = Array.ConvertAll(samples, sample => sample.Second),
            ApproximateSamples = ForUser(approximate),
            ApproximateIsRough = isRough,
            Correction = CorrectionKind.Shift,
            Sampler = drawn[Array.IndexOf(weights.Shares, weights.Shares.Max())].Draws.Sampler,
            Snr = heaviest.Peak.Waveform.Norm,
            BestFit = finished.MinBy(peak => Measured(peak.Index).Residual)!.Evaluation.BestFit(),
            Evidence = EvidenceOf(drawn, weights),
            Peaks = Listed(
                drawn, weights.Shares, [.. parts.Select(part => Array.ConvertAll(part, sample => sample.First))], uncorrected.Weights),
            Search = state.Search,
        };
    }

    private List<DrawnPeak> Draw(IReadOnlyList<FinishedPeak> finished, bool thorough)
    {
        var samples = job.Settings.Samples;
        int CountFor(double weight) =>
            finished.Count == 1 ? samples : (int)Math.Max(LeastDrawn, Math.Min(1, Oversampling * weight) * samples);

        var expected = new ImportanceWeights([.. finished.Select(peak => odds.LogEvidence(peak.Index))]).Shares;
        var drawn = new List<DrawnPeak>();
        foreach (var (peak, weight) in finished.Zip(expected))
        {
            try
            {
                drawn.Add(new(peak, peak.Evaluation.Draw(CountFor(weight), thorough)));
            }
            catch (JobFailedException fault) when (drawn.Count > 0)
            {
                space.Bench.Report(new StageProgress($"Peak {peak.Index + 1} could not be sampled: {fault.Message}"));
            }
        }

        // A peak that proves heavier than expected is drawn again. Its first evidence stands, so that the weights stay as they are.
        return [.. drawn.Zip(WeightsOf(drawn).Shares, (peak, weight) => thorough && peak.Draws.Points.Length < weight * samples
            ? peak with { Draws = peak.Peak.Evaluation.Draw(CountFor(weight), thorough) with { Evidence = peak.Draws.Evidence } }
            : peak)];
    }

    /// <summary>Rough walkers give no evidence, and only a job that is not trusted has those.</summary>
    private ImportanceWeights WeightsOf(List<DrawnPeak> drawn) =>
        new([.. drawn.Select(peak => peak.Draws.Evidence?.LogEvidence ?? odds.LogEvidence(peak.Peak.Index))]);

    private static Evidence? EvidenceOf(List<DrawnPeak> drawn, ImportanceWeights weights) =>
        drawn.Exists(peak => peak.Draws.Evidence is null)
            ? null
            : drawn[0].Draws.Evidence! with
            {
                LogEvidence = weights.LogSum,
                Error = drawn.Zip(weights.Shares, (peak, weight) => weight * peak.Draws.Evidence!.Error).Aggregate(double.Hypot),
            };

    /// <summary>Where there are several peaks, a complaint says which one it is about.</summary>
    private IEnumerable<Finding> Located(FinishedPeak peak, IEnumerable<Finding> findings, IReadOnlyList<FinishedPeak> all) =>
        all.Count == 1 ? findings : findings.Select(finding => finding with
        {
            Complaint = $"{finding.Complaint} That is on the peak at {odds.Fit(peak.Index).Place(space.Parameters)}.",
        });

    private LeftPeak LeftOut(int index, ErrorModel model)
    {
        var budget = AutoRecipe.Budget(job.Settings, state.Peaks.Count);
        var cause = model.AccurateCalls >= budget ? Judgement.BudgetRanOut(budget)
            : state.Peaks[index] is { Measured: null, IsAbandoned: false }
                ? $"A job corrects at most {JoinedTraining.MaxMeasured} peaks. Narrow the priors."
            : "It could not be corrected or sampled. Analyse it in a job of its own, with priors that leave out the others.";
        return new(odds.MostLogEvidence(index), odds.Fit(index).Place(space.Parameters), cause);
    }

    private List<PeakOutcome> Listed(List<DrawnPeak> drawn, double[] weights, double[][][] parts, double[] approximateWeights)
    {
        PeakOutcome Describe(PeakProgress peak, int index)
        {
            var place = drawn.FindIndex(each => each.Peak.Index == index);
            var status = place >= 0 ? PeakStatus.Corrected : odds.Mattering.Contains(index) ? PeakStatus.Unresolved : PeakStatus.Negligible;
            var approximateFit = space.Parameters.ForUser(peak.Approximate.Centre);
            return new(status, place < 0 ? 0 : weights[place], approximateWeights[index], approximateFit, peak.Calls)
            {
                BestFit = peak.Measured is null ? null : space.Parameters.ForUser(peak.Measured.Fit.Centre),
                Evidence = place < 0 ? null : drawn[place].Draws.Evidence,
                Samples = place < 0 ? [] : parts[place],
            };
        }

        return [.. state.Peaks.Select(Describe)
            .Where(peak => peak.Status != PeakStatus.Negligible || peak.AccurateCalls > 0 || peak.ApproximateWeight > ListedWeight)
            .OrderByDescending(peak => (peak.Weight, peak.Status == PeakStatus.Unresolved, peak.ApproximateWeight))];
    }

    private MeasuredPeak Measured(int index) => state.Peaks[index].Measured!;

    private double[][] ForUser(double[][] points) => Array.ConvertAll(points, space.Parameters.ForUser);

    private sealed record DrawnPeak(FinishedPeak Peak, Draws Draws);
}
