using System.CommandLine;
using Wavemend.Cli.Files;
using Wavemend.Cli.Options;
using Wavemend.Cli.Results;
using Wavemend.Cli.Terminal;
using Wavemend.Contracts.Results;
using Wavemend.Inference.Jobs;
using Wavemend.Runtime.Calls;
using Wavemend.Runtime.Configuration;
using Wavemend.Runtime.Local;
using Wavemend.Runtime.Models;

namespace Wavemend.Cli.Commands;

/// <summary>A <see cref="LocalJob"/> from files to a result folder.</summary>
internal sealed class InferCommand
{
    private readonly InputOptions input;
    private readonly UpstreamOption upstream;
    private readonly SettingsOptions settings;
    private readonly Option<bool> json = new("--json") { Description = "Print the result as JSON instead of a table." };

    private readonly Option<string> folder = new("--out")
    {
        Description = "The folder for the result. Give it again to resume a job, or to go on with another budget or count of samples.",
        HelpName = "folder",
        Required = true,
    };

    private readonly Option<string> buildsOn = new("--builds-on")
    {
        Description = "The --out of an earlier job of the same models, whose accurate calls and peaks this one starts from.",
        HelpName = "folder",
    };

    private InferCommand(Command command)
    {
        command.Options.Add(folder);
        input = new(command);
        upstream = new(command);
        command.Options.Add(buildsOn);
        settings = new(command, "device");
        command.Options.Add(json);
    }

    public static Command Create()
    {
        var command = new Command("infer", "Correct one candidate's posterior, and judge the result.");
        var infer = new InferCommand(command);
        command.SetAction((line, cancellation) => Task.FromResult(infer.Run(line, cancellation)));
        return command;
    }

    private int Run(ParseResult line, CancellationToken cancellation)
    {
        var configured = settings.Read(line);
        using var catalogue = ModelCatalogue.Of(configured);
        using var device = configured.OpenDevice(Console.Error.WriteLine);
        using var earlierFolder = line.GetValue(buildsOn) is { } given ? new ResumeFolder(given, buildsOn.Name) : null;
        var earlier = earlierFolder is null ? null : earlierFolder.ReadEarlier() ?? throw new InvalidInputException(
            $"{buildsOn.Name} {line.GetValue(buildsOn)}",
            "it holds no model from infer",
            "Give the --out of a job that ended with samples. If an older release wrote it, first run that job again there.");
        var job = Read(line, catalogue, earlier);
        Console.Error.WriteLine(PlainText.Line(job.DataDescription));
        var path = line.GetValue(folder)!;
        OutputFile.MakeFolder(path);
        using var state = new ResumeFolder(path);
        JobResult result;
        Outcome outcome;
        using (var progress = ProgressDisplay.OnStandardError())
        {
            (result, outcome) = job.Run(state, Workbench.Local(device, progress.Report, cancellation), earlier);
        }

        ResultFolder.Write(path, result, outcome.Samples, outcome.ApproximateSamples, job.BestWaveform(outcome), outcome.LogLikelihoods);
        return Conclusion.Print(result, line.GetValue(json));
    }

    /// <summary>The file's table, which may be far larger than the band, is let go when this returns.</summary>
    private LocalJob Read(ParseResult line, ModelCatalogue catalogue, EarlierJob? earlier)
    {
        var (table, candidate) = input.Read(line);
        candidate = candidate with { BuildsOn = earlier?.Id ?? candidate.BuildsOn };
        var (withStarts, samples) = upstream.AddTo(candidate, line, catalogue);
        return new(table, withStarts!, catalogue, ResumeFolder.DataSha256(line.GetValue(folder)!), samples);
    }
}
