using Wavemend.Cli.Results.Plot;
using Wavemend.Contracts.Results;
using Wavemend.Observations;

namespace Wavemend.Cli.Results.Page;

/// <summary>The report's account of what was analysed.</summary>
internal static class DataSection
{
    public static Html? Of(JobResult result) => result.Data is not { } data ? null : Html.Of($"""
        <h2>What was analysed</h2>
        <p>{(data.Observation is { } name ? $"The observation '{name}'. " : "")}{DataSummary.InWords(data)}</p>
        {Map(result)}
        """);

    private static Html? Map(JobResult result) => result.FitMap is not { } map ? null : Html.Of($"""
        <p>The whitened power of all channels, over time and frequency. If the noise and the fit are right, the residual is an even
        speckle. A band or a stripe in it is noise that the density lacks, or a glitch; a track is signal that the fit misses.</p>
        <img alt="The whitened data, best fit and residual over time and frequency, with the gaps"
        src="data:image/png;base64,{Convert.ToBase64String(FitPlot.Png(map, result.Data))}">
        """);
}
