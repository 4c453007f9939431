using System.Text;
using Wavemend.Cli.Results.Page;
using Wavemend.Cli.Results.Plot;
using Wavemend.Contracts.Arrow;
using Wavemend.Contracts.Results;
using Wavemend.Numerics;

namespace Wavemend.Cli.Results;

/// <summary>The <c>--out</c> folder. Whoever finds <c>result.json</c> in it finds the other files whole, and of the same result.</summary>
internal static class ResultFolder
{
    public const string ResultFile = "result.json";

    /// <summary>Replaces the files of an earlier result, and leaves everything else in the folder alone.</summary>
    /// <param name="samples">Empty for a failed job.</param>
    /// <param name="approximateSamples">Empty if the approximate posterior was not sampled.</param>
    /// <param name="bestWaveform">The corrected waveform at the best fit, if it is at hand.</param>
    /// <param name="logLikelihoods">One for each sample, if the result has them.</param>
    public static void Write(
        string folder,
        JobResult result,
        IReadOnlyList<double[]> samples,
        IReadOnlyList<double[]> approximateSamples,
        byte[]? bestWaveform = null,
        IReadOnlyList<double>? logLikelihoods = null)
    {
        logLikelihoods = samples.Count > 0 && logLikelihoods?.Count == samples.Count ? logLikelihoods : null;
        var names = result.Parameters.Keys;
        var plots = new Lazy<CornerPlots?>(() => samples.Count == 0 ? null : CornerPlots.Draw(result, samples, approximateSamples));
        (string Name, Func<byte[]?> Make)[] makers =
        [
            ("corner.png", () => plots.Value?.All),
            ("samples.csv", () => samples.Count == 0 ? null : SamplesCsv.Write(names, samples)),
            ("samples.arrows", () => samples.Count == 0 ? null : ArrowSamples(result, samples).ToBytes()),
            (BilbyJson.FileName(result), () => samples.Count == 0 ? null : BilbyJson.Write(result, samples, logLikelihoods)),
            ("log-likelihood.csv", () =>
                logLikelihoods is null ? null : SamplesCsv.Write(["log_likelihood"], [.. logLikelihoods.Select(value => new[] { value })])),
            ("approximate-samples.csv", () => approximateSamples.Count == 0 ? null : SamplesCsv.Write(names, approximateSamples)),
            ("best-fit.arrows", () => bestWaveform),
            (ResultFile, () => Encoding.UTF8.GetBytes(result.ToJson(indented: true) + "\n")),
        ];
        var files = Threads.Map(makers, file => (file.Name, file.Make())).ToList();

        // It is made afterwards, since a thread that waited for the plots could not help to draw them.
        files.Insert(0, ("report.html", Encoding.UTF8.GetBytes(ReportPage.Write(result, plots.Value))));

        Directory.CreateDirectory(folder);
        File.Delete(Path.Combine(folder, ResultFile));
        foreach (var (name, content) in files)
        {
            Replace(Path.Combine(folder, name), content);
        }
    }

    private static ArrowDocument ArrowSamples(JobResult result, IReadOnlyList<double[]> samples) => new(
        new("posterior", Version: 1),
        new Dictionary<string, string> { ["id"] = result.Id, ["job"] = result.Job, ["verdict"] = Wording.Name(result.Verdict) },
        [.. result.Parameters.Keys.Select((name, j) => ArrowColumn.Numbers(name, samples.Select(sample => sample[j]).ToArray()))]);

    /// <summary>Replaces a file atomically, or with null content removes it.</summary>
    public static void Replace(string path, byte[]? content)
    {
        if (content is null)
        {
            File.Delete(path);
            return;
        }

        var partial = $"{path}.{Environment.ProcessId}.partial";
        try
        {
            using (var file = File.Create(partial))
            {
                file.Write(content);
                file.Flush(flushToDisk: true);
            }

            File.Move(partial, path, overwrite: true);
        }
        finally
        {
            File.Delete(partial);
        }
    }
}
