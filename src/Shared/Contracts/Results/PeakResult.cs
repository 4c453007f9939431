using Wavemend.Inference.Jobs;
using Wavemend.Inference.Priors;
using Wavemend.Inference.Summaries;

namespace Wavemend.Contracts.Results;

/// <summary>A <see cref="PeakOutcome"/> as <c>result.json</c> holds it: by name, and with summaries in place of its samples.</summary>
internal sealed record PeakResult(PeakStatus Status, double Weight, double ApproximateWeight, int AccurateCalls)
{
    /// <summary>Fewer samples than this for each parameter would overstate a distance in σ by over a quarter.</summary>
    private const int LeastSamplesPerParameter = 3;

    /// <summary>How many of the job's samples are its own.</summary>
    public int Samples { get; init; }

    public Evidence? Evidence { get; init; }

    /// <summary>The distance between its two best fits, in σ of its own samples, over all directions together.</summary>
    public double? BiasSigma { get; init; }

    public OrderedDictionary<string, double>? BestFit { get; init; }

    public required OrderedDictionary<string, double> ApproximateBestFit { get; init; }

    /// <summary>The corrected posterior within this peak. Null if it has no samples.</summary>
    public OrderedDictionary<string, Marginal>? Parameters { get; init; }

    public static PeakResult From(PeakOutcome peak, IReadOnlyList<FreeParameter> parameters)
    {
        OrderedDictionary<string, T> ByName<T>(IEnumerable<T> values) =>
            new(parameters.Zip(values, (parameter, value) => KeyValuePair.Create(parameter.Name, value)));

        var priors = parameters.Select(parameter => parameter.Prior).ToList();
        var columns = peak.Samples.Count == 0 ? null : PosteriorPair.Columns(priors, peak.Samples);
        return new(peak.Status, peak.Weight, peak.ApproximateWeight, peak.AccurateCalls)
        {
            Samples = peak.Samples.Count,
            Evidence = peak.Evidence,
            BiasSigma = peak.Samples.Count < LeastSamplesPerParameter * priors.Count ? null : AxisResult.Distance(AxesOf(peak, priors)),
            BestFit = peak.BestFit is null ? null : ByName(peak.BestFit),
            ApproximateBestFit = ByName(peak.ApproximateBestFit),
            Parameters = columns is null ? null : ByName(columns.Select(Marginal.Of)),
        };
    }

    /// <summary>The peak's own principal axes, with the shift from its approximate best fit to its corrected one.</summary>
    public static IReadOnlyList<AxisResult> AxesOf(PeakOutcome peak, IReadOnlyList<Prior> priors)
    {
        if (peak.Samples.Count == 0)
        {
            return [];
        }

        var shift = peak.BestFit?.Select((value, j) => value - Unwrapping.Nearest(priors[j], peak.ApproximateBestFit[j], value));
        return AxisResult.AllOf(PosteriorPair.Columns(priors, peak.Samples), shift?.ToArray());
    }
}
