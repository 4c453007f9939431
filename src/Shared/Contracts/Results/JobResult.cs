using System.Text.Json.Serialization;
using Wavemend.Inference.Jobs;
using Wavemend.Inference.Summaries;

namespace Wavemend.Contracts.Results;

/// <summary>The content of <c>result.json</c>. It holds no time or duration, so a repeated job gives the same bytes.</summary>
/// <param name="Id">The candidate's id.</param>
/// <param name="Job">The job's id.</param>
internal sealed record JobResult(string Id, string Job, Verdict Verdict, string Reason, int AccurateCalls, int Iterations)
{
    /// <summary>Rises when a field is removed or changes its meaning. New fields leave it as it is.</summary>
    public const int CurrentFormatVersion = 1;

    [JsonPropertyOrder(-1)]
    public int FormatVersion { get; } = CurrentFormatVersion;

    /// <summary>How many samples the summaries were made from.</summary>
    public int Samples { get; init; }

    public string? Sampler { get; init; }

    public double? Snr { get; init; }

    public Evidence? Evidence { get; init; }

    /// <summary>The distance between the two posteriors' means, in σ of the corrected one, over all directions together.</summary>
    public double? BiasSigma { get; init; }

    /// <summary>The inferred parameters, in the order of the samples' columns.</summary>
    public OrderedDictionary<string, ParameterResult> Parameters { get; init; } = [];

    public IReadOnlyList<AxisResult> PrincipalAxes { get; init; } = [];

    public IReadOnlyList<SelfCheck> Checks { get; init; } = [];

    public required Provenance Provenance { get; init; }

    /// <summary>The result of a job that ended without an outcome, perhaps before any science ran.</summary>
    public static JobResult Failed(
        string id, string job, string reason, Provenance provenance, int accurateCalls = 0, int iterations = 0) =>
        new(id, job, Verdict.Failed, reason, accurateCalls, iterations) { Provenance = provenance };

    /// <param name="truth">The injected values, if the candidate gives any.</param>
    public static JobResult From(
        string id,
        string job,
        Outcome outcome,
        IReadOnlyList<FreeParameter> parameters,
        double[] estimate,
        Provenance provenance,
        IReadOnlyDictionary<string, double>? truth = null)
    {
        double? Truth(string name) => truth is not null && truth.TryGetValue(name, out var value) ? value : null;

        var result = new JobResult(id, job, outcome.Verdict, outcome.Reason, outcome.AccurateCalls, outcome.Iterations)
        {
            Samples = outcome.Samples.Count,
            Sampler = outcome.Sampler,
            Snr = outcome.Snr,
            Evidence = outcome.Evidence,
            Parameters = new(parameters.Select((parameter, j) =>
                KeyValuePair.Create(
                    parameter.Name, new ParameterResult(estimate[j], parameter.Prior) { Truth = Truth(parameter.Name) }))),
            Checks = outcome.Checks,
            Provenance = provenance,
        };
        return result.Samples == 0 ? result : result.WithSummaries(result.Pair(outcome.Samples, outcome.ApproximateSamples));
    }

    /// <summary>This job's two posteriors in physical parameters, with the truth.</summary>
    public PosteriorPair Pair(IReadOnlyList<double[]> samples, IReadOnlyList<double[]> approximateSamples) => PosteriorPair.Of(
        [.. Parameters.Values.Select(parameter => parameter.Prior)],
        samples,
        approximateSamples,
        Parameters.Values.Select(parameter => parameter.Truth));

    private JobResult WithSummaries(PosteriorPair pair)
    {
        var axes = AxisResult.AllOf(pair);
        var parameters = Parameters.Select((entry, j) => KeyValuePair.Create(entry.Key, entry.Value with
        {
            Corrected = Marginal.Of(pair.Corrected[j]),
            Approximate = pair.Approximate is null ? null : Marginal.Of(pair.Approximate[j]),
        }));
        return this with
        {
            Parameters = new(parameters),
            PrincipalAxes = axes,
            BiasSigma = axes is [{ ShiftSigma: not null }, ..] ? Math.Sqrt(axes.Sum(axis => axis.ShiftSigma * axis.ShiftSigma ?? 0)) : null,
        };
    }
}
