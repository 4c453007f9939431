using Wavemend.Inference.Summaries;

namespace Wavemend.Contracts.Results;

/// <summary>
/// Sorts a result's samples by peak, from the result alone. Each list is in the order of its peaks, and holds places among the samples.
/// A result that names no peak counts as one.
/// </summary>
internal static class SamplesByPeak
{
    /// <summary>A peak that should have less than this much of one sample has none, however near a sample lies.</summary>
    private const double LeastExpectedSamples = 0.01;

    public static int[][] Corrected(JobResult result, IReadOnlyList<double[]> samples) => Sort(result, samples, peak =>
        peak.Parameters?.Values is { } own ? new(peak.Weight, [.. own.Select(marginal => marginal.Median)], Widths(peak)!) : null);

    /// <summary>The result holds no widths of the approximate posterior's peaks, so those of the corrected ones stand in.</summary>
    public static int[][] Approximate(JobResult result, IReadOnlyList<double[]> samples)
    {
        var usual = result.Peaks?.Select(Widths).FirstOrDefault(widths => widths is not null)
            ?? [.. result.Parameters.Values.Select(parameter => parameter.Corrected?.Sigma ?? 1)];
        return Sort(result, samples, peak => peak.ApproximateWeight * samples.Count >= LeastExpectedSamples
            ? new(peak.ApproximateWeight, [.. peak.ApproximateBestFit.Values], Widths(peak) ?? usual)
            : null);
    }

    private static double[]? Widths(PeakResult peak) => peak.Parameters?.Values.Select(marginal => marginal.Sigma).ToArray();

    private static int[][] Sort(JobResult result, IReadOnlyList<double[]> samples, Func<PeakResult, Lobe?> lobeOf) =>
        Lobe.Sort(result.Priors(), result.Peaks?.Select(lobeOf).ToList() ?? [null], samples);
}
