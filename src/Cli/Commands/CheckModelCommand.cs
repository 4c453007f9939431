using System.CommandLine;
using System.Text.Json;
using Wavemend.Cli.Options;
using Wavemend.Cli.Probing;
using Wavemend.Cli.Results;
using Wavemend.Cli.Terminal;
using Wavemend.Inference.Probing;
using Wavemend.Runtime.Models;
using Wavemend.Runtime.Planning;

namespace Wavemend.Cli.Commands;

/// <summary><c>wavemend check-model</c>: tries a candidate's models before a job is spent on them.</summary>
internal static class CheckModelCommand
{
    private static readonly JsonSerializerOptions Json = new() { PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower };

    private static readonly (string Label, Func<ModelFigures, string> Cell)[] Rows =
    [
        ("Model", figures => figures.Model),
        ("Version", figures => figures.Version),
        ("Seconds a call", figures => Digits.Rough(figures.SecondsPerCall)),
        ("Calls side by side", figures => $"{figures.SideBySide}"),
        ("SNR of the waveform", figures => $"{figures.Probe.Snr:F1}"),
        ("SNR in the data", figures => $"{figures.Probe.MatchedSnr:F1}"),
        ("Repeat error (σ)", figures => Digits.Rough(figures.Probe.RepeatError)),
        ("Roughness (σ)", figures => Digits.Rough(figures.Probe.Roughness)),
    ];

    public static Command Create()
    {
        var command = new Command(
            "check-model", $"Report the models' cost, determinism, smoothness and SNR, from {ModelProbe.Calls} accurate calls.");
        var input = new InputOptions(command, forJob: false);
        var settings = new SettingsOptions(command);
        var json = new Option<bool>("--json") { Description = "Print the report as JSON." };
        command.Options.Add(json);
        command.SetAction((line, cancellation) =>
        {
            using var catalogue = ModelCatalogue.Of(settings.Read(line));
            var (table, candidate) = input.Read(line);
            var plan = JobPlan.Of(candidate, catalogue);
            var report = Check(plan.Admit(plan.Observe(table)), cancellation);
            Console.WriteLine(line.GetValue(json) ? JsonSerializer.Serialize(report, Json) : PlainText.Lines(InWords(report)));
            return Task.FromResult(report.Warnings.Count == 0 ? ExitStatus.Done : ExitStatus.Untrusted);
        });
        return command;
    }

    private static ModelReport Check(AssembledJob job, CancellationToken cancellation)
    {
        using var progress = ProgressDisplay.OnStandardError();
        return ModelReport.Of(job, progress.Report, cancellation);
    }

    private static string InWords(ModelReport report)
    {
        var cells = Rows.Select(row => (row.Label, Approximate: row.Cell(report.Approximate), Accurate: row.Cell(report.Accurate)))
            .Prepend((Label: "", Approximate: "approximate", Accurate: "accurate")).ToList();
        var (first, second) = (cells.Max(row => row.Label.Length), cells.Max(row => row.Approximate.Length));
        var table = cells.Select(row => $"{row.Label.PadRight(first)}  {row.Approximate.PadRight(second)}  {row.Accurate}");
        var findings = report.Warnings.Select(warning => $"Warning: {warning}").DefaultIfEmpty("Nothing is amiss near the estimate.");
        return string.Join('\n', [.. table, "", .. findings]);
    }
}
