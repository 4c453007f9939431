using Wavemend.Cli.Results.Plot;
using Wavemend.Contracts.Results;
using Wavemend.Inference.Jobs;

namespace Wavemend.Cli.Results.Page;

/// <summary><c>report.html</c>: one file that runs no script and fetches nothing.</summary>
internal static class ReportPage
{
    /// <param name="plots">Null if the job has no samples.</param>
    public static string Write(JobResult result, CornerPlots? plots) => Html.Of($"""
        <!DOCTYPE html>
        <html lang="en">
        <head>
        <meta charset="utf-8">
        <meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; style-src 'unsafe-inline'">
        <meta name="viewport" content="width=device-width, initial-scale=1">
        <title>{result.Id}: {Wording.Name(result.Verdict)}</title>
        <style>
        {StyleSheet()}</style>
        </head>
        <body>
        <header>
        <p class="product">Wavemend report</p>
        <h1>{result.Id}</h1>
        <div class="verdict {Wording.Name(result.Verdict)}">
        <strong>{Headline(result.Verdict)}</strong>
        <p id="reason">{result.Reason}</p>
        </div>
        <dl class="figures">
        {KeyFigures(result)}
        </dl>
        </header>
        <main>
        {Checks(result)}
        {FailedCalls(result)}
        {BlindSpots(result)}
        {Peaks(result, plots)}
        {Parameters(result, plots)}
        {Axes(result, plots)}
        {DataSection.Of(result)}
        <h2>Provenance</h2>
        {ReportTables.Provenance(result)}
        </main>
        </body>
        </html>

        """).ToString();

    private static string Headline(Verdict verdict) => verdict switch
    {
        Verdict.Trusted => "Trusted",
        Verdict.Untrusted => "Untrusted: do not rely on these samples",
        _ => "Failed: there are no samples",
    };

    private static IEnumerable<Html> KeyFigures(JobResult result)
    {
        (string Name, string? Value)[] figures =
        [
            ($"{Wording.BiasName(result.Verdict)} {Wording.BiasPlace(result)}".TrimEnd(),
                result.BiasSigma is { } bias ? Digits.Sigmas(bias) : null),
            ("peaks corrected", result.Peaks?.Count(peak => peak.Status == PeakStatus.Corrected) is > 1 and var count ? $"{count}" : null),
            ("accurate calls", $"{result.AccurateCalls:N0}"),
            ("approximate calls", result.ApproximateCalls is { } cheap ? $"{cheap:N0}" : null),
            ("iterations", $"{result.Iterations}"),
            ("signal-to-noise ratio", result.Snr is { } snr ? Digits.DownTo(snr, -1) : null),
            ("samples", result.Samples > 0 ? $"{result.Samples:N0}" : null),
            ("effective samples", result.EffectiveSamples is { } effective ? $"{effective:N0}" : null),
            ("ln Bayes factor", result.Evidence is { } z ? Digits.DownTo(z.LogEvidence - z.LogNoiseEvidence, -1) : null),
        ];
        return figures.Where(figure => figure.Value is not null)
            .Select(figure => Html.Of($"<div><dt>{figure.Name}</dt><dd>{figure.Value}</dd></div>"));
    }

    private static Html? Peaks(JobResult result, CornerPlots? plots) => result.Peaks is not { Count: > 1 } ? null : Html.Of($"""
        <h2>Peaks</h2>
        <p>A peak's weight is its share of the corrected posterior, and its approximate weight is its share of the approximate model's own.
        Its shift is the distance between the two models' best fits there, in its own σ. A negligible peak is too low for the measured
        model error to raise it. An unresolved one could matter, and is missing from the samples.</p>
        {ReportTables.Numbers(PeakTables.Weights(result))}
        {(result.HasSeveralCorrectedPeaks && result.Samples > 0 ? ReportTables.Numbers(PeakTables.Parameters(result, int.MaxValue)) : null)}
        {Picture(plots?.Peaks, "Each peak's weights, and its posteriors at its own scale")}
        """);

    private static Html? Parameters(JobResult result, CornerPlots? plots) => result.Parameters.Count == 0 ? null : Html.Of($"""
        <h2>Parameters</h2>
        {ParameterNotes(result)}
        {ReportTables.Parameters(result)}
        {Picture(plots?.Parameters, "Corner plot of the posteriors in the physical parameters")}
        """);

    private static Html? ParameterNotes(JobResult result) => result.Samples == 0 ? null : Html.Of($"""
        <p>Each entry is a median, with the distances to the ends of its 90% interval.
        {(result.HasSeveralCorrectedPeaks ? "These are taken over all peaks together, so an interval may span a gap between them." : "")}
        {(result.Parameters.Values.Any(parameter => parameter.Approximate is not null)
            ? "The shift is how far the correction moved the median, in standard deviations (σ) of the corrected posterior."
            : "The approximate model's own posterior was not sampled, so the size of its bias is not known.")}
        {Wording.RoughNote(result)}</p>
        """);

    private static Html? Axes(JobResult result, CornerPlots? plots) => plots?.Axes is null ? null : Html.Of($"""
        <h2>Principal axes{(result.HasSeveralCorrectedPeaks ? " of peak 1" : "")}</h2>
        <p>The data measure some combinations of the parameters far better than any single one. A bias across such a thin direction
        can be hundreds of σ while no parameter seems to move. These are the corrected posterior's uncorrelated directions, widest
        first, with each parameter measured in its own σ. Where the posteriors lie far apart, a gap in an axis leaves out the space
        between them, and each piece has its own scale.</p>
        {ReportTables.Axes(result)}
        {Picture(plots.Axes, "Corner plot of the posteriors along the principal axes")}
        """);

    private static Html? Checks(JobResult result) => result.Checks.Count == 0 ? null : Html.Of($"""
        <h2>Self-check</h2>
        <p>The verdict rests on these measurements. Each passes if it is below its limit.</p>
        {ReportTables.Checks(result)}
        """);

    private static Html? FailedCalls(JobResult result) => result.FailedCalls is not { } calls ? null : Html.Of($"""
        <h2>Failed accurate calls</h2>
        <p>The correction is carried across these points. <code>result.json</code> has each one's values.</p>
        <ul>{calls.Select(call => Html.Of($"<li>{call.Cause}</li>"))}</ul>
        """);

    private static Html? BlindSpots(JobResult result) => result.Samples == 0 ? null : Html.Of($"""
        <h2>What no check can see</h2>
        <ul>
        <li><b>Other peaks.</b> {OtherPeaks(result)}</li>
        <li><b>Error between the calls.</b> The accurate model is known only from {Wording.Count(result.AccurateCalls, "call")}.
        A difference between the models that is confined to a patch between those points goes unnoticed.</li>
        <li><b>Error that the accurate model shares.</b> The goal is the accurate model's posterior under the given noise. Faults of that
        model, and glitches or other signals in the data, bias it all the same.</li>
        </ul>
        """);

    private static string OtherPeaks(JobResult result) => result.Search switch
    {
        null => "Only the peak at the candidate was explored. Another solution that fits as well, or a branch that the sampler never "
            + "reached, is missing from these samples.",
        { Extent: SearchExtent.WholePrior } =>
            $"The whole prior was searched with the approximate model: {Wording.Effort(result)}. A peak that only the accurate model "
            + "has, or one too narrow for any of those points to find, is missing from these samples.",
        _ => "The prior is too large to search whole. The job looked at its starts, at the images of their peaks, near them, and along "
            + $"each parameter: {Wording.Effort(result)}. A peak elsewhere is missing from these samples, unless a start leads to it.",
    };

    private static Html? Picture(byte[]? png, string description) =>
        png is null ? null : Html.Of($"""<img alt="{description}" src="data:image/png;base64,{Convert.ToBase64String(png)}">""");

    private static Html StyleSheet()
    {
        using var reader = new StreamReader(typeof(ReportPage).Assembly.GetManifestResourceStream("report.css")!);
        var sheet = Html.Of($"");
        sheet.AppendLiteral(reader.ReadToEnd());
        return sheet;
    }
}
