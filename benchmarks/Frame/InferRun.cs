using System.Diagnostics;
using System.Text.Json.Nodes;
using Wavemend.Fixtures;

namespace Wavemend.Benchmarks.Frame;

/// <summary>One whole <c>wavemend infer</c> in a process of its own, and what it cost.</summary>
internal sealed class InferRun : IDisposable
{
    /// <summary>The system forgets a process's costs when it ends, so they are read this often.</summary>
    private static readonly TimeSpan Glance = TimeSpan.FromMilliseconds(25);

    /// <summary>A run that has lasted this long passes its progress on.</summary>
    private static readonly TimeSpan Long = TimeSpan.FromMinutes(1);

    private readonly TemporaryFolder folder = new();

    public InferRun(Peers peers, string data, JsonNode candidate, params string[] flags)
        : this(peers, ["infer", "--data", data, .. flags], candidate)
    {
    }

    /// <param name="command">Any command that writes a result to <c>--out</c>.</param>
    /// <param name="program">One of <see cref="Builds"/>, in place of the plain build.</param>
    public InferRun(Peers peers, string[] command, JsonNode? candidate = null, string? program = null)
    {
        if (candidate is not null)
        {
            File.WriteAllText(folder.PathTo("candidate.json"), candidate.ToJsonString());
            command = [.. command, "--candidate", folder.PathTo("candidate.json")];
        }

        var start = peers.Start(program ?? ChildProcess.Wavemend, [.. command, "--out", folder.Root]);
        start.RedirectStandardOutput = start.RedirectStandardError = true;
        var clock = Stopwatch.StartNew();
        using var process = Process.Start(start)!;
        var (_, errors) = (process.StandardOutput.ReadToEndAsync(), FollowAsync(process.StandardError, clock));
        while (!process.WaitForExit(Glance))
        {
            ReadCosts(process);
        }

        ClockSeconds = clock.Elapsed.TotalSeconds;
        Result = File.Exists(Samples)
            ? JsonNode.Parse(File.ReadAllText(folder.PathTo("result.json")))!
            : throw new PeerException($"{command[0]} gave no samples.\n{errors.Result}");
    }

    public JsonNode Result { get; }

    public string Verdict => (string)Result["verdict"]!;

    public int AccurateCalls => (int)Result["accurate_calls"]!;

    public string Samples => folder.PathTo("samples.csv");

    public double ClockSeconds { get; }

    public double ProcessorSeconds { get; private set; }

    /// <summary>The peak of resident memory.</summary>
    public double Megabytes { get; private set; }

    public void Dispose() => folder.Dispose();

    private async Task<string> FollowAsync(StreamReader progress, Stopwatch clock)
    {
        var lines = new List<string>();
        while (await progress.ReadLineAsync() is { } line)
        {
            lines.Add(line);
            if (clock.Elapsed > Long)
            {
                await Console.Error.WriteLineAsync($"{line} ({ProcessorSeconds:N0} s of processor time, {Megabytes:N0} MB at most)");
            }
        }

        return string.Join('\n', lines);
    }

    private void ReadCosts(Process process)
    {
        try
        {
            process.Refresh();
            (ProcessorSeconds, Megabytes) = (process.TotalProcessorTime.TotalSeconds, Math.Max(Megabytes, process.PeakWorkingSet64 / 1e6));
        }
        catch (Exception fault) when (fault is InvalidOperationException or System.ComponentModel.Win32Exception)
        {
            // It has just ended.
        }
    }
}
