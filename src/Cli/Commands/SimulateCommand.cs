using System.CommandLine;
using System.Text.Json;
using Wavemend.Cli.Files;
using Wavemend.Cli.Options;
using Wavemend.Cli.Simulation;
using Wavemend.Cli.Terminal;
using Wavemend.Inference.Jobs;
using Wavemend.Numerics.Devices;
using Wavemend.Runtime.Models;

namespace Wavemend.Cli.Commands;

/// <summary>Writes the two files that <c>infer</c> takes, for a source whose truth is known.</summary>
internal sealed class SimulateCommand
{
    private static readonly JsonSerializerOptions Indented = new() { WriteIndented = true };

    private readonly CandidateOptions source;
    private readonly SettingsOptions settings;
    private readonly Option<double?> duration = NumberOption.Create("--duration", "seconds", "How long the observation is.");
    private readonly Option<double?> step = NumberOption.Create("--step", "seconds", "Write a time series of this step, not a spectrum.");
    private readonly Option<bool> zeroNoise = new("--zero-noise") { Description = "Write the signal alone." };

    private readonly Option<string> folder =
        new("--out") { Description = "The folder for data.csv and candidate.json.", HelpName = "folder", Required = true };

    private SimulateCommand(Command command)
    {
        duration.Required = true;
        foreach (var option in (Option[])[folder, duration, step, zeroNoise])
        {
            command.Options.Add(option);
        }

        source = new(command, forJob: false);
        settings = new(command);
    }

    public static Command Create()
    {
        var command = new Command("simulate", "Inject a source into Gaussian noise, taking the candidate's estimate as the truth.");
        var simulate = new SimulateCommand(command);
        command.SetAction((line, cancellation) => Task.FromResult(simulate.Run(line, cancellation)));
        return command;
    }

    private int Run(ParseResult line, CancellationToken cancellation)
    {
        using var catalogue = ModelCatalogue.Of(settings.Read(line));
        var truth = source.Read(line)!;
        var (dataPath, candidatePath) =
            (Path.Combine(line.GetValue(folder)!, "data.csv"), Path.Combine(line.GetValue(folder)!, "candidate.json"));
        if (Array.Find([dataPath, candidatePath], Path.Exists) is { } taken)
        {
            throw new InvalidInputException(
                "--out", $"{taken} exists, and might be real data or the source itself", "Give another folder, or delete it.");
        }

        OutputFile.MakeFolder(line.GetValue(folder)!);
        var recording = new Recording(line.GetValue(duration)!.Value, line.GetValue(step), HasNoise: !line.GetValue(zeroNoise));
        SimulatedSource simulated;
        using (var progress = ProgressDisplay.OnStandardError())
        {
            using var device = new CpuDevice();
            simulated = SimulatedSource.Make(truth, recording, catalogue, Workbench.Local(device, progress.Report, cancellation));
        }

        OutputFile.WriteTable(dataPath, simulated.Data);
        File.WriteAllText(candidatePath, JsonSerializer.Serialize(JsonElement.Parse(simulated.Candidate.ToJson()), Indented) + "\n");
        Console.Error.WriteLine(PlainText.Line($"Wrote {dataPath} and {candidatePath}. The signal-to-noise ratio is {simulated.Snr:G4}."));
        return ExitStatus.Done;
    }
}
