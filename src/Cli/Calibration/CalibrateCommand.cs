using System.CommandLine;
using Wavemend.Cli.Options;
using Wavemend.Cli.Results;
using Wavemend.Cli.Simulation;
using Wavemend.Cli.Terminal;
using Wavemend.Inference.Jobs;
using Wavemend.Runtime.Configuration;
using Wavemend.Runtime.Models;
using Wavemend.Runtime.Planning;

namespace Wavemend.Cli.Calibration;

/// <summary>Tests a pair of models on sources drawn from the prior, whose truth is known.</summary>
internal sealed class CalibrateCommand
{
    private readonly CandidateOptions candidate;
    private readonly SettingsOptions settings;
    private readonly Option<double?> duration = NumberOption.Create("--duration", "seconds", "How long each observation is.");
    private readonly Option<double?> step =
        NumberOption.Create("--step", "seconds", "Simulate time series with this step, and not spectra.");
    private readonly Option<int> sources =
        new("--sources") { Description = "How many sources.", HelpName = "n", DefaultValueFactory = _ => 100 };
    private readonly Option<bool> json = new("--json") { Description = "Print the summary as JSON instead of a table." };

    private readonly Option<string> vary = new("--vary")
    {
        Description = "Draw an option of the approximate model for each source, uniformly in its log, to vary the model's error.",
        HelpName = "option=low:high",
    };

    private readonly Option<string> folder = new("--out")
    {
        Description = "The folder for the study. Give it again to resume, or to add sources.",
        HelpName = "folder",
        Required = true,
    };

    private CalibrateCommand(Command command)
    {
        duration.Required = true;
        foreach (var option in (Option[])[folder, sources, duration, step, vary, json])
        {
            command.Options.Add(option);
        }

        candidate = new(command);
        settings = new(command, "device");
    }

    public static Command Create()
    {
        var command = new Command(
            "calibrate", "Analyse sources drawn from a candidate's priors, and test the posteriors against their truth.");
        var calibrate = new CalibrateCommand(command);
        command.SetAction((line, cancellation) => Task.FromResult(calibrate.Run(line, cancellation)));
        return command;
    }

    private static VariedOption ParseVaried(string text) =>
        text.Split('=', ':') is [{ Length: > 0 } name, var from, var to] && NumberOption.Parse(from) is > 0 and var low
            && NumberOption.Parse(to) is { } high && high > low
            ? new(name, low, high)
            : throw new InvalidInputException(
                "--vary", $"'{text}' is not a name and a range above 0", "Write it as in blend_4pn=1e-4:1e-2.");

    private int Run(ParseResult line, CancellationToken cancellation)
    {
        var count = line.GetValue(sources) is > 0 and var wanted
            ? wanted
            : throw new InvalidInputException(
                "--sources", $"{line.GetValue(sources)} is not above 0", "Give at least 1; a useful test needs about 100.");
        var configured = settings.Read(line);
        using var catalogue = ModelCatalogue.Of(configured);
        using var device = configured.OpenDevice(Console.Error.WriteLine);
        var plan = JobPlan.Of(candidate.Read(line)!, catalogue);
        var study = new Study(
            plan.Candidate,
            plan.Parameters,
            new Recording(line.GetValue(duration)!.Value, line.GetValue(step)),
            line.GetValue(vary) is { } text ? ParseVaried(text) : null);
        var output = new StudyFolder(
            line.GetValue(folder)!,
            $"{plan.Candidate.JobId()} {study.Recording.DurationSeconds} {study.Recording.StepSeconds} {line.GetValue(vary)} "
            + $"{plan.Models.Approximate.Version} {plan.Models.Accurate.Version}");

        var records = new List<SourceRecord>();
        for (var number = 1; number <= count; number++)
        {
            var bench = Workbench.Local(device, report: null, cancellation);
            var record = output.Source(number, work => SourceAnalysis.Run(study, number, catalogue, work, bench));
            records.Add(record);
            var detail = record.Verdict == Verdict.Trusted ? $"SNR {record.Snr:F0}, {record.AccurateCalls} accurate calls" : record.Reason;
            Console.Error.WriteLine(PlainText.Line($"Source {number} of {count}: {Wording.Name(record.Verdict)}. {detail}"));
        }

        var summary = new CalibrationSummary([.. plan.Parameters.Select(parameter => parameter.Name)], records);
        output.WriteSummary(summary, ProbabilityPlot.Draw(summary));
        Console.WriteLine(line.GetValue(json) ? StudyFolder.ToJson(summary) : string.Join('\n', summary.Lines()));
        return summary.Corrected is null ? ExitStatus.Failed : summary.Passed ? ExitStatus.Done : ExitStatus.Untrusted;
    }
}
