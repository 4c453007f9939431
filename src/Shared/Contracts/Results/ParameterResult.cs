using Wavemend.Inference.Priors;
using Wavemend.Inference.Summaries;

namespace Wavemend.Contracts.Results;

/// <summary>One inferred parameter, before and after the correction.</summary>
/// <param name="Estimate">The candidate's value.</param>
internal sealed record ParameterResult(double Estimate, Prior Prior)
{
    public double? Truth { get; init; }

    /// <summary>Null if the job has no samples.</summary>
    public Marginal? Corrected { get; init; }

    /// <summary>Null if the approximate posterior was not sampled.</summary>
    public Marginal? Approximate { get; init; }

    /// <summary>How far the correction moved the median, in σ of the corrected posterior.</summary>
    public double? ShiftSigma => Corrected?.Sigma > 0 ? (Corrected.Median - Approximate?.Median) / Corrected.Sigma : null;
}
