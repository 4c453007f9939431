using Wavemend.Contracts.Results;
using Wavemend.Inference.Summaries;

namespace Wavemend.Cli.Results;

/// <summary>The tables of a result's peaks, which the terminal and the report share. The first row of each holds its headings.</summary>
internal static class PeakTables
{
    /// <summary>A peak is told from the heaviest by at most this many parameters.</summary>
    private const int NamedParameters = 3;

    /// <summary>Each peak's weights, and where it lies.</summary>
    public static IReadOnlyList<string[]> Weights(JobResult result)
    {
        var peaks = result.Peaks ?? [];
        var telling = TellingParameters(result, peaks);
        string[] Row(PeakResult peak, int k) =>
        [
            $"{k + 1}",
            Wording.Name(peak.Status),
            Wording.Weight(peak),
            Digits.Share(peak.ApproximateWeight),
            peak.BiasSigma is { } bias ? Digits.Sigmas(bias) : "",
            $"{peak.AccurateCalls}",
            .. telling.Select(name => Digits.Place(Fit(peak)[name], result, name)),
        ];
        return [["peak", "status", "weight", "approximate weight", "shift", "calls", .. telling], .. peaks.Select(Row)];
    }

    /// <summary>Each parameter within the heaviest peaks that have samples.</summary>
    public static IReadOnlyList<string[]> Parameters(JobResult result, int mostPeaks)
    {
        var peaks = (result.Peaks ?? []).Index().Where(peak => peak.Item.Parameters is not null).Take(mostPeaks).ToList();
        string[] Row(string name) =>
            [name, .. peaks.Select(peak => peak.Item.Parameters![name]).Select(own => Digits.Interval(own, own.Sigma))];
        return [["parameter", .. peaks.Select(peak => $"peak {peak.Index + 1}")], .. result.Parameters.Keys.Select(Row)];
    }

    private static OrderedDictionary<string, double> Fit(PeakResult peak) => peak.BestFit ?? peak.ApproximateBestFit;

    /// <summary>Those in which the peaks lie furthest from the heaviest, in its σ if it has samples.</summary>
    private static List<string> TellingParameters(JobResult result, IReadOnlyList<PeakResult> peaks)
    {
        double Spread(string name)
        {
            var (prior, first) = (result.Parameters[name].Prior, Fit(peaks[0])[name]);
            var unit = peaks[0].Parameters?[name].Sigma ?? prior.High - prior.Low;
            return peaks.Sum(peak => Math.Abs(Unwrapping.Nearest(prior, Fit(peak)[name], first) - first)) / unit;
        }

        return peaks.Count == 0 ? [] : [.. result.Parameters.Keys.OrderByDescending(Spread).Take(NamedParameters)];
    }
}
