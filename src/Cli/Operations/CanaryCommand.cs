using System.CommandLine;
using Wavemend.Cli.Options;
using Wavemend.Cli.Pipeline;
using Wavemend.Runtime.Clients;
using Wavemend.Runtime.Configuration;
using Wavemend.Runtime.Kafka;

namespace Wavemend.Cli.Operations;

/// <summary>Sends a small job whose answer is known through the whole pipeline, and checks the answer.</summary>
internal static class CanaryCommand
{
    private const double DefaultTimeoutSeconds = 600;
    private const double LongestTimeoutSeconds = 1e6;

    public static Command Create()
    {
        var timeout = NumberOption.Create("--timeout", "seconds", $"How long to wait. The default is {DefaultTimeoutSeconds}.");
        var command = new Command("canary", "Submit a small job of known answer, and check its result.") { timeout };
        var settings = new SettingsOptions(command, "brokers", "store");
        command.SetAction((line, stop) => Task.FromResult(Run(settings.Read(line), line.GetValue(timeout) ?? DefaultTimeoutSeconds, stop)));
        return command;
    }

    private static int Run(Settings settings, double seconds, CancellationToken stop)
    {
        if (seconds is <= 0 or > LongestTimeoutSeconds)
        {
            throw new InvalidInputException("--timeout", $"{seconds} is out of range", $"Give up to {LongestTimeoutSeconds} seconds.");
        }

        var (_, segments, candidate) = CanaryJob.Make();
        using var client = new PipelineClient(settings, Machine.Clock, Notices.Say, [Topic.Segments, Topic.Candidates, Topic.Results]);
        using var patience = CancellationTokenSource.CreateLinkedTokenSource(stop);
        patience.CancelAfter(TimeSpan.FromSeconds(seconds));
        string? fault;
        try
        {
            client.Send(segments, patience.Token);
            fault = CanaryJob.FaultOf(client.Run(candidate!, patience.Token).Result);
        }
        catch (OperationCanceledException) when (!stop.IsCancellationRequested)
        {
            fault = $"no result came within {seconds} s.";
        }

        Notices.Say($"The canary, job {candidate!.JobId()}, {(fault is null ? "passed." : $"failed: {fault}")}");
        return fault is null ? ExitStatus.Done : ExitStatus.Failed;
    }
}
