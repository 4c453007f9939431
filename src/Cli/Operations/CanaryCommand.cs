using System.CommandLine;
using Wavemend.Cli.Options;
using Wavemend.Cli.Pipeline;
using Wavemend.Cli.Results;
using Wavemend.Cli.Simulation;
using Wavemend.Contracts.Candidates;
using Wavemend.Contracts.Results;
using Wavemend.Inference.Jobs;
using Wavemend.Numerics.Devices;
using Wavemend.Runtime.Clients;
using Wavemend.Runtime.Configuration;
using Wavemend.Runtime.Jobs;
using Wavemend.Runtime.Models;
using Wavemend.Waveforms.Input;

namespace Wavemend.Cli.Operations;

/// <summary>Sends a small job whose answer is known through the whole pipeline, and checks the answer.</summary>
internal static class CanaryCommand
{
    private const double DurationSeconds = 1e5;
    private const double DefaultTimeoutSeconds = 600;
    private const double LongestTimeoutSeconds = 1e6;

    /// <summary>Without noise the posterior is centred on the truth, up to its slight skew. The uncorrected one is many σ away.</summary>
    private const double ToleranceSigmas = 0.25;

    private static ReadOnlySpan<byte> Source => """
        {
          "id": "canary",
          "approximate": { "model": "inspiral-spa", "options": { "tail_weight": 0.99 } },
          "accurate": { "model": "inspiral-spa" },
          "estimate": { "chirp_mass": 1e5, "eta": 0.16, "dist": 20 },
          "fixed": { "time": 9e4, "phase": 2 },
          "band_hz": [0.002, 0.008],
          "samples": 2000
        }
        """u8;

    public static Command Create()
    {
        var timeout = NumberOption.Create("--timeout", "seconds", $"How long to wait. The default is {DefaultTimeoutSeconds}.");
        var command = new Command("canary", "Submit a small job of known answer, and check its result.") { timeout };
        var settings = new SettingsOptions(command, "brokers", "store");
        command.SetAction((line, stop) => Task.FromResult(Run(settings.Read(line), line.GetValue(timeout) ?? DefaultTimeoutSeconds, stop)));
        return command;
    }

    /// <summary>Null if the result is right.</summary>
    public static string? FaultOf(JobResult result)
    {
        static bool IsRight(ParameterResult parameter) =>
            parameter is { Corrected: { } found, Truth: { } truth } && Math.Abs(found.Median - truth) < ToleranceSigmas * found.Sigma;

        return result.Verdict != Verdict.Trusted ? $"it ended {Wording.Name(result.Verdict)}. {result.Reason}"
            : result.Parameters.FirstOrDefault(parameter => !IsRight(parameter.Value)) is ({ } name, var wrong)
                ? $"{name} came out as {wrong.Corrected?.Median} ± {wrong.Corrected?.Sigma}, and the truth is {wrong.Truth}."
                : null;
    }

    private static int Run(Settings settings, double seconds, CancellationToken stop)
    {
        if (seconds is <= 0 or > LongestTimeoutSeconds)
        {
            throw new InvalidInputException("--timeout", $"{seconds} is out of range", $"Give up to {LongestTimeoutSeconds} seconds.");
        }

        using var catalogue = new ModelCatalogue();
        var bench = new Workbench(new CpuDevice(), new MemoryJobCache(), _ => { }, stop);
        var source = SimulatedSource.Make(CandidateReader.Read(Source.ToArray()), new(DurationSeconds, HasNoise: false), catalogue, bench);

        // The same work under a new id, or the pipeline would answer from its store.
        var (_, segments, candidate) = Parcel.Of(source.Data, source.Candidate with { Run = Random.Shared.Next() }, name: null, catalogue);
        using var client = new PipelineClient(settings, Notices.Say);
        using var patience = CancellationTokenSource.CreateLinkedTokenSource(stop);
        patience.CancelAfter(TimeSpan.FromSeconds(seconds));
        string? fault;
        try
        {
            client.Send(segments, patience.Token);
            fault = FaultOf(client.Run(candidate!, patience.Token).Result);
        }
        catch (OperationCanceledException) when (!stop.IsCancellationRequested)
        {
            fault = $"no result came within {seconds} s.";
        }

        Notices.Say($"The canary, job {candidate!.JobId()}, {(fault is null ? "passed." : $"failed: {fault}")}");
        return fault is null ? ExitStatus.Done : ExitStatus.Failed;
    }
}
