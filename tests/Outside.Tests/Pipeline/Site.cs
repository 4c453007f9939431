using System.Diagnostics;
using System.Globalization;
using System.Text.Json;
using Wavemend.Contracts.Candidates;
using Wavemend.Fixtures;
using Wavemend.Pipeline.Tests.Workers;
using Wavemend.Runtime.Clients;
using Wavemend.Runtime.Configuration;

namespace Wavemend.Outside.Tests.Pipeline;

/// <summary>The start of one call, as slow_inspiral.py notes it.</summary>
internal sealed record CallNote(string Job, double[] Point, double Time, int Replica, bool Held);

/// <summary>A broker and workers as processes of their own, with a store that can be taken away.</summary>
internal sealed class Site : IDisposable
{
    private readonly TemporaryFolder folder = new();
    private readonly Dictionary<(string Command, int Replica), Service> workers = [];
    private readonly Service broker = new(new(ChildProcess.Wavemend, "broker"));
    private readonly double pauseSeconds;

    public Site(double pauseSeconds, int maxCrashes)
    {
        this.pauseSeconds = pauseSeconds;
        Directory.CreateDirectory(folder.PathTo("volume"));
        File.WriteAllText(folder.PathTo("calls.log"), "");
        MountStore();
        Assert.True(Within(TimeSpan.FromMinutes(3), broker.Lines.Any));
        var slow = new { command = InstalledPython.Command("tests/Outside.Tests/Pipeline/slow_inspiral.py"), processes = 1 };
        var settings =
            new { brokers = Brokers, store = Store, device = "cpu", sweep_s = 5, max_crashes = maxCrashes, models = new { slow } };
        File.WriteAllText(folder.PathTo("config.json"), JsonSerializer.Serialize(settings));
        Client = new(new Settings { Brokers = Brokers }, TimeProvider.System, _ => { });
    }

    public string Brokers => broker.Lines.First();

    public string Store => folder.PathTo("store");

    public PipelineClient Client { get; }

    public List<CallNote> Calls => [.. File.ReadAllText(folder.PathTo("calls.log")).Split('\n').SkipLast(1)
        .Select(line => JsonSerializer.Deserialize<CallNote>(line, JsonSerializerOptions.Web))];

    public string Logs => string.Join('\n', workers.SelectMany(worker => worker.Value.Lines.TakeLast(12).Prepend($"{worker.Key}")));

    /// <summary>The small job without an outside model.</summary>
    public static Candidate BuiltInJob =>
        SmallJob.Candidate with { Accurate = SmallJob.Candidate.Accurate with { Model = "inspiral-spa" } };

    public static Candidate Job(int number, string observation) => SmallJob.Candidate with
    {
        Id = $"job-{number}",
        Observation = observation,
        Seed = number,
        Samples = 200,
        Accurate = new("slow", new Dictionary<string, JsonElement> { ["job"] = JsonSerializer.SerializeToElement($"job-{number}") }),
    };

    public static bool Within(TimeSpan patience, Func<bool> condition)
    {
        for (var clock = Stopwatch.StartNew(); clock.Elapsed < patience; Thread.Sleep(30))
        {
            if (condition())
            {
                return true;
            }
        }

        return false;
    }

    /// <param name="firstRelease">The path of that release's command, to run in place of this one's.</param>
    public void Start(string command, int replica = 0, string firstRelease = null) =>
        workers[(command, replica)] = new(new(firstRelease ?? ChildProcess.Wavemend, command)
        {
            Environment =
            {
                ["WAVEMEND_CONFIG"] = folder.PathTo("config.json"),
                ["WAVEMEND_LEASE_S"] = firstRelease is null ? "8" : "",
                ["CALL_LOG"] = folder.PathTo("calls.log"),
                ["HOLD"] = folder.PathTo("hold"),
                ["PAUSE_S"] = pauseSeconds.ToString(CultureInfo.InvariantCulture),
                ["REPLICA"] = $"{replica}",
            },
        });

    public bool Runs(string command, int replica) => workers.ContainsKey((command, replica));

    /// <summary>Signals a worker once it is up, and waits for its end.</summary>
    public void Stop(string command, int replica, string signal)
    {
        using var worker = workers[(command, replica)];
        Assert.True(Within(TimeSpan.FromMinutes(3), () => worker.Lines.Any(line => line.Contains("is running"))), Logs);
        Assert.False(worker.Process.HasExited, Logs);
        Signal(worker, signal);
        Assert.True(worker.Process.WaitForExit(TimeSpan.FromMinutes(2)), Logs);
        Assert.True(signal == "KILL" || worker.Process.ExitCode == 0, Logs);
        workers.Remove((command, replica));
    }

    public void Replace(string command, int replica, string signal)
    {
        Stop(command, replica, signal);
        Start(command, replica);
    }

    /// <summary>Makes one of the next accurate calls last until its Trainer is killed.</summary>
    public void HoldACall() => File.WriteAllText(folder.PathTo("hold"), "");

    public void SignalBroker(string signal) => Signal(broker, signal);

    /// <summary>Linux hands a signal to the thread whose id it is sent to, unless that thread blocks it.</summary>
    public void SignalBrokersOwnThread(string signal) =>
        Run("sh", "-c", $"cd /proc/{broker.Process.Id}/task && kill -{signal} $(dirname $(grep -ls rdk:mock */comm))");

    public void MountStore() => PointStoreAt("volume");

    public void UnmountStore() => PointStoreAt("nowhere");

    public void Dispose()
    {
        Client.Dispose();
        workers.Values.Append(broker).ToList().ForEach(service => service.Dispose());
        folder.Dispose();
    }

    private static void Signal(Service service, string signal) => Run("sh", "-c", $"kill -{signal} {service.Process.Id}");

    private static void Run(string program, params string[] arguments)
    {
        using var process = Process.Start(program, arguments);
        process.WaitForExit();
        Assert.Equal(0, process.ExitCode);
    }

    private void PointStoreAt(string target)
    {
        File.CreateSymbolicLink(folder.PathTo("link"), folder.PathTo(target));
        Run("mv", "-T", folder.PathTo("link"), Store);
    }
}
