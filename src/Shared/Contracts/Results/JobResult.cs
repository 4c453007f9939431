using System.Text.Json.Serialization;
using Wavemend.Contracts.Candidates;
using Wavemend.Inference.Jobs;
using Wavemend.Inference.Priors;
using Wavemend.Inference.Summaries;

namespace Wavemend.Contracts.Results;

/// <summary>The content of <c>result.json</c>. It holds no time or duration, so a repeated job gives the same bytes.</summary>
/// <param name="Id">The candidate's id.</param>
/// <param name="Job">The job's id.</param>
internal sealed record JobResult(string Id, string Job, Verdict Verdict, string Reason, int AccurateCalls, int Iterations)
{
    /// <summary>Rises when a field is removed or changes its meaning. New fields leave it as it is.</summary>
    public const int CurrentFormatVersion = 1;

    /// <summary>A peak with less of either posterior than this moves no summary of the whole.</summary>
    private const double SlightWeight = 1e-3;

    [JsonPropertyOrder(-1)]
    public int FormatVersion { get; } = CurrentFormatVersion;

    /// <summary>
    /// The name of the candidate's data in the pipeline. Unlike <see cref="Data"/>, a job that never had them has it too.
    /// </summary>
    public string? Observation { get; init; }

    /// <summary>The start and duration of the candidate's window, if it has one.</summary>
    public double[]? WindowS { get; init; }

    /// <summary>The candidate's labels, if it has any.</summary>
    public IReadOnlyDictionary<string, string>? Labels { get; init; }

    /// <summary>How many samples the summaries were made from.</summary>
    public int Samples { get; init; }

    /// <summary>How many independent ones they are worth, where reweighting has repeated many.</summary>
    public double? EffectiveSamples { get; init; }

    public string? Sampler { get; init; }

    public CorrectionKind? Correction { get; init; }

    /// <summary>Calls of the approximate model, but for the few that reading the data takes.</summary>
    public long? ApproximateCalls { get; init; }

    /// <summary>The first accurate calls that gave no waveform. Null if there were none.</summary>
    public IReadOnlyList<FailedCall>? FailedCalls { get; init; }

    /// <summary>True if the approximate posterior's samples, and so every shift and bias, may not have converged.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool ApproximateIsRough { get; init; }

    public double? Snr { get; init; }

    public Evidence? Evidence { get; init; }

    /// <summary>Where the corrected model fits the data best, over all peaks.</summary>
    public OrderedDictionary<string, double>? BestFit { get; init; }

    /// <summary>The distance between the two posteriors' means, in σ of the corrected one, over all directions together.</summary>
    /// <remarks>With several corrected peaks it is that of the heaviest, as are the <see cref="PrincipalAxes"/>.</remarks>
    public double? BiasSigma { get; init; }

    /// <summary>The inferred parameters, in the order of the samples' columns.</summary>
    public OrderedDictionary<string, ParameterResult> Parameters { get; init; } = [];

    public IReadOnlyList<AxisResult> PrincipalAxes { get; init; } = [];

    /// <summary>How far the job looked for other peaks. Null if it did not look.</summary>
    public SearchOutcome? Search { get; init; }

    /// <summary>Heaviest first. Null if the job names none.</summary>
    public IReadOnlyList<PeakResult>? Peaks { get; init; }

    [JsonIgnore]
    public bool HasSeveralCorrectedPeaks => Peaks?.Count(peak => peak.Status == PeakStatus.Corrected) > 1;

    public IReadOnlyList<SelfCheck> Checks { get; init; } = [];

    /// <summary>What was analysed. A job that failed before it had data, or that version 0.1.0 ran, has none.</summary>
    public DataRecord? Data { get; init; }

    public FitMap? FitMap { get; init; }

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
            EffectiveSamples = outcome.EffectiveSamples,
            Sampler = outcome.Sampler,
            Correction = outcome.Correction,
            ApproximateCalls = outcome.ApproximateCalls,
            FailedCalls = outcome.FailedCalls.Count == 0 ? null : [.. outcome.FailedCalls.Select(call => FailedCall.Of(call, parameters))],
            ApproximateIsRough = outcome.ApproximateIsRough,
            Snr = outcome.Snr,
            Evidence = outcome.Evidence,
            BestFit = outcome.BestFit is { } best
                ? new(parameters.Zip(best.Point, (parameter, value) => KeyValuePair.Create(parameter.Name, value)))
                : null,
            Parameters = new(parameters.Select((parameter, j) =>
                KeyValuePair.Create(
                    parameter.Name, new ParameterResult(estimate[j], parameter.Prior) { Truth = Truth(parameter.Name) }))),
            Search = outcome.Search,
            Peaks = outcome.Peaks.Count == 0 ? null : [.. outcome.Peaks.Select(peak => PeakResult.From(peak, parameters))],
            Checks = [.. outcome.Checks.Select(check => check with { Picture = null })],
            FitMap = outcome.Checks.Select(check => check.Picture).OfType<FitMap>().FirstOrDefault(),
            Provenance = provenance,
        };
        return result.Samples == 0 ? result : result.WithMarginals(outcome).WithAxes(outcome);
    }

    /// <summary>With what its sender needs to recognise it.</summary>
    public JobResult For(Candidate? candidate) => this with
    {
        Observation = candidate?.Observation,
        WindowS = candidate?.Window is { } window ? [window.StartSeconds, window.DurationSeconds] : null,
        Labels = candidate?.Labels is { Count: > 0 } labels ? labels : null,
    };

    public IReadOnlyList<Prior> Priors() => [.. Parameters.Values.Select(parameter => parameter.Prior)];

    /// <summary>This job's two posteriors in physical parameters, with the truth.</summary>
    public PosteriorPair Pair(IReadOnlyList<double[]> samples, IReadOnlyList<double[]> approximateSamples) =>
        Peaks?.Count(peak => Math.Max(peak.Weight, peak.ApproximateWeight) >= SlightWeight) > 1
            ? PosteriorPair.OfLobes(Priors(), samples, approximateSamples, Truth())
            : PosteriorPair.Of(Priors(), samples, approximateSamples, Truth());

    /// <summary>
    /// The two peaks that the <see cref="PrincipalAxes"/> compare. With several corrected peaks, that is the heaviest under both models.
    /// Otherwise it is each posterior's own heaviest, since the mean of several peaks lies where neither model puts the source.
    /// </summary>
    public PosteriorPair PairForAxes(IReadOnlyList<double[]> samples, IReadOnlyList<double[]> approximateSamples)
    {
        var approximate = SamplesByPeak.Approximate(this, approximateSamples);
        var theirs = HasSeveralCorrectedPeaks ? approximate[0] : approximate.MaxBy(places => places.Length)!;
        var ours = HasSeveralCorrectedPeaks ? SamplesByPeak.Corrected(this, samples)[0] : [];
        return PosteriorPair.Of(
            Priors(), ours is [] ? samples : [.. ours.Select(i => samples[i])], [.. theirs.Select(i => approximateSamples[i])], Truth());
    }

    private IEnumerable<double?> Truth() => Parameters.Values.Select(parameter => parameter.Truth);

    private JobResult WithMarginals(Outcome outcome)
    {
        var pair = Pair(outcome.Samples, outcome.ApproximateSamples);
        var parameters = Parameters.Select((entry, j) => KeyValuePair.Create(entry.Key, entry.Value with
        {
            Corrected = Marginal.Of(pair.Corrected[j]),
            Approximate = pair.Approximate is null ? null : Marginal.Of(pair.Approximate[j]),
        }));
        return this with { Parameters = new(parameters) };
    }

    private JobResult WithAxes(Outcome outcome)
    {
        var axes = HasSeveralCorrectedPeaks
            ? PeakResult.AxesOf(outcome.Peaks[0], Priors())
            : AxisResult.AllOf(PairForAxes(outcome.Samples, outcome.ApproximateSamples));
        return this with { PrincipalAxes = axes, BiasSigma = AxisResult.Distance(axes) };
    }
}
