using System.CommandLine;
using Wavemend.Cli.Options;
using Wavemend.Cli.Results;
using Wavemend.Cli.Terminal;
using Wavemend.Contracts.Observations;
using Wavemend.Contracts.Results;
using Wavemend.Inference.Jobs;
using Wavemend.Runtime.Configuration;
using Wavemend.Runtime.Jobs;
using Wavemend.Runtime.Models;

namespace Wavemend.Cli.Commands;

/// <summary>One job in one process, through the same two steps as in the pipeline.</summary>
internal sealed class InferCommand
{
    private readonly InputOptions input;
    private readonly SettingsOptions settings;
    private readonly Option<bool> json = new("--json") { Description = "Print the result as JSON instead of a table." };

    private readonly Option<string> folder = new("--out")
    {
        Description = "The folder for the result. Give it again to resume a job, or to go on with a larger budget.",
        HelpName = "folder",
        Required = true,
    };

    private InferCommand(Command command)
    {
        command.Options.Add(folder);
        input = new(command);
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

    private static string Describe(Observation observation)
    {
        var (grid, channels, _) = observation.Data;
        return $"Channels {string.Join(", ", channels)}: {grid.Bins} bins from {grid.LowHz:G6} to {grid.HighHz:G6} Hz "
            + $"over {grid.DurationSeconds} s, with {observation.NoiseSource}.";
    }

    private int Run(ParseResult line, CancellationToken cancellation)
    {
        var configured = settings.Read(line);
        using var catalogue = ModelCatalogue.Of(configured);
        using var device = configured.OpenDevice(Console.Error.WriteLine);
        var (job, dataSha256) = Assemble(line, catalogue);
        using var state = new RunState(line.GetValue(folder)!);
        var calls = state.Claim(job, dataSha256, cancellation);
        Outcome outcome;
        using (var progress = ProgressDisplay.OnStandardError())
        {
            var bench = new Workbench(device, new MemoryJobCache(), progress.Report, cancellation);
            (outcome, _) = new JobSteps(job.Plan.Recipe, job.Job, calls, bench).RunToEnd();
        }

        var result = job.Result(outcome, dataSha256, device.Name);
        ResultFolder.Write(line.GetValue(folder)!, result, outcome.Samples, outcome.ApproximateSamples);
        if (outcome.Verdict == Verdict.Failed)
        {
            state.ForgetFailedCalls();
        }

        if (line.GetValue(json))
        {
            Console.WriteLine(result.ToJson(indented: false));
        }
        else
        {
            ClosingTable.Write(Console.Out, result);
        }

        return ExitStatus.Of(result.Verdict);
    }

    /// <summary>The file's table, which may be far larger than the band, is let go when this returns.</summary>
    private (AssembledJob Job, string DataSha256) Assemble(ParseResult line, ModelCatalogue catalogue)
    {
        var (table, candidate) = input.Read(line);
        var plan = JobPlan.Of(candidate, catalogue);
        var observation = Observation.From(table, candidate);
        var job = plan.Assemble(observation);
        Console.Error.WriteLine(PlainText.Line(Describe(observation)));
        return (job, observation.Sha256());
    }
}
