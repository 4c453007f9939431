using Wavemend.Contracts.Results;
using Wavemend.Inference.Jobs;

namespace Wavemend.Cli.Results;

/// <summary>Words that the terminal, the plot and the report share.</summary>
internal static class Wording
{
    public static string Name(Verdict verdict) => verdict.ToString().ToLowerInvariant();

    public static string Name(PeakStatus status) => status.ToString().ToLowerInvariant();

    /// <summary>An unresolved peak has no share of the samples, but it may well have one of the posterior.</summary>
    public static string Weight(PeakResult peak) => peak.Status == PeakStatus.Unresolved ? "not known" : Digits.Share(peak.Weight);

    /// <summary>The name of the uncorrected posterior.</summary>
    public static string Approximate(JobResult result) => result.ApproximateIsRough ? "approximate (rough)" : "approximate";

    /// <summary>What "rough" means. Null if the uncorrected posterior is not.</summary>
    public static string? RoughNote(JobResult result) => result.ApproximateIsRough
        ? "The approximate posterior is rough: a short run of walkers drew it, and may not have converged. So are the shifts and the bias."
        : null;

    /// <summary>What a job searched for other peaks.</summary>
    public static string Extent(SearchOutcome search) =>
        search.Extent == SearchExtent.WholePrior ? "the whole prior" : "images and lines, not the whole prior";

    /// <summary>What that search tried and found.</summary>
    public static string Effort(JobResult result)
    {
        var search = result.Search!;
        if (result.Correction == CorrectionKind.Reweighting)
        {
            return $"sampled as a whole from {Count(search.Draws, "random point")}";
        }

        (int Number, string Noun)[] tried = [(search.Starts, "start"), (search.Images, "image"), (search.Draws, "random point")];
        var means = tried.Where(kind => kind.Number > 0).Select(kind => Count(kind.Number, kind.Noun));
        return $"{Count(search.PeaksFound, "peak")} found from {string.Join(", ", means)}";
    }

    /// <summary>Between what the job's bias is measured, or null if that is simply between the two posteriors.</summary>
    public static string? BiasPlace(JobResult result)
    {
        var favourite = (result.Peaks ?? []).Index().OrderByDescending(peak => peak.Item.ApproximateWeight).FirstOrDefault().Index;
        return result.HasSeveralCorrectedPeaks ? "at peak 1"
            : favourite > 0 ? $"from peak {favourite + 1} to peak 1"
            : null;
    }

    /// <summary>Only a trusted correction may claim to have removed a bias.</summary>
    public static string BiasName(Verdict verdict) => verdict == Verdict.Trusted ? "bias removed" : "posterior moved";

    public static string Count(int count, string noun) => count == 1 ? $"1 {noun}" : $"{count:N0} {noun}s";
}
