using Wavemend.Inference.Checks;
using Wavemend.Inference.Geometry;
using Wavemend.Inference.Jobs;
using Wavemend.Inference.Sampling;
using Wavemend.Inference.Sampling.Outlines;
using Wavemend.Inference.Search;
using Wavemend.Inference.Training;
using Wavemend.Numerics.Algebra;

namespace Wavemend.Inference.Paper;

/// <summary>The paper's method corrects one peak. This looks for the rest of the posterior, to say whether that one is enough.</summary>
internal sealed class PaperSearch
{
    private const string Cause = "The recipe paper corrects one peak: use the recipe auto.";

    private readonly Posterior posterior;
    private readonly Outline outline;

    /// <summary>The approximate model's peaks, the corrected one's first.</summary>
    private readonly IReadOnlyList<FoundPeak> peaks;
    private readonly double logEvidence;
    private readonly LeftPeak[] others;

    /// <param name="candidate">The approximate model's best fit on the corrected peak.</param>
    public PaperSearch(WaveformSpace space, Job job, StoredPeak candidate, Posterior posterior)
    {
        this.posterior = posterior;
        var parameters = space.Parameters;
        var own = new FoundPeak(candidate.Centre, candidate.Frame, job.Data.SquaredDistanceTo(space.Approximate.At(candidate.Centre)));
        var corrected = FoundPeak.Of(posterior.Peak, job.Data);
        var (found, search, _) = PeakSearch.Run(space, job);
        var list = new PeakList(space, job.Data, own.Before(found, parameters));
        outline = Outlining.Of(space, job.Data, corrected.Centre, own.Centre - corrected.Centre, own.Frame, at => list.Belongs(at, own));
        peaks = list.Peaks;
        Search = search with { PeaksFound = list.NearPeaks.Union([own]).Count() };

        // What the approximate model cannot fit on this peak is the error that no shift takes up.
        var remainder = ModelErrorReach.AtAnotherPeak(
            1 + Math.Sqrt(Math.Max(0, own.Residual - corrected.Residual)), job.Data.NormSquared - corrected.Residual);
        logEvidence = corrected.LogEvidence(parameters);
        others = [.. peaks.Skip(1).Select(peak =>
            new LeftPeak(ModelErrorReach.MostLogEvidence(peak, parameters, corrected.Residual, remainder), peak.Place(parameters), Cause))];
    }

    public SearchOutcome Search { get; }

    public Finding[] Findings(IReadOnlyList<double[]> samples) =>
        [TailCheck.Of(outline, posterior, samples), OtherPeaksCheck.Of(logEvidence, others)];

    /// <summary>The corrected peak, and each other that could matter.</summary>
    public IReadOnlyList<PeakOutcome> Peaks(Outcome outcome)
    {
        var parameters = posterior.Parameters;
        var weights = new ImportanceWeights([.. peaks.Select(peak => peak.LogEvidence(parameters))]).Shares;
        var own = new PeakOutcome(PeakStatus.Corrected, 1, weights[0], parameters.ForUser(peaks[0].Centre), outcome.AccurateCalls)
        {
            BestFit = parameters.ForUser(posterior.Peak.Centre),
            Evidence = outcome.Evidence,
            Samples = outcome.Samples,
        };
        var unresolved =
            from index in Enumerable.Range(1, others.Length)
            where !OtherPeaksCheck.Of(logEvidence, [others[index - 1]]).Check.Passed
            select new PeakOutcome(PeakStatus.Unresolved, 0, weights[index], parameters.ForUser(peaks[index].Centre), AccurateCalls: 0);
        return [own, .. unresolved];
    }
}
