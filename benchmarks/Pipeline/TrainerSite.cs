using System.Diagnostics;
using System.Text.Json;
using Wavemend.Benchmarks.Frame;
using Wavemend.Cli.Operations;
using Wavemend.Cli.Pipeline;
using Wavemend.Cli.Simulation;
using Wavemend.Contracts.Candidates;
using Wavemend.Contracts.Messages;
using Wavemend.Fixtures;
using Wavemend.Runtime.Clients;
using Wavemend.Runtime.Configuration;
using Wavemend.Runtime.Kafka.Embedded;
using Wavemend.Runtime.Models;
using Wavemend.Runtime.Steps;
using Wavemend.Runtime.Storage;

namespace Wavemend.Benchmarks.Pipeline;

/// <summary>An Ingest, an Evaluator and any number of Trainers as processes, with an accurate model that sleeps in one process.</summary>
internal sealed class TrainerSite : IDisposable
{
    public const string Description = "Each worker is a process, on the embedded broker and a folder store.";

    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(15);

    private readonly Peers peers;
    private readonly TemporaryFolder folder = new();
    private readonly EmbeddedBroker broker = new(new Settings());
    private readonly PipelineClient client;
    private readonly Candidate cheap;
    private readonly List<Process> workers = [];
    private int runs;

    public TrainerSite(Peers peers)
    {
        using var catalogue = new ModelCatalogue();
        var source = SimulatedSource.Make(CandidateReader.Read(Source.ToArray()), new(1e5, HasNoise: false), catalogue, Trial.Bench());
        var parcel = Parcel.Of(source.Data, source.Candidate, name: null, catalogue);
        (this.peers, cheap, Store) = (peers, parcel.Candidate!, new FolderStore(folder.PathTo("store")));
        client = new(new Settings { Brokers = broker.Address }, TimeProvider.System, Console.Error.WriteLine);
        client.Send(parcel.Segments, CancellationToken.None);
        var sleeping =
            new { command = new[] { peers.Python, Repository.PathTo("benchmarks/Pipeline/sleeping_inspiral.py") }, processes = 1 };
        var settings = new { brokers = broker.Address, store = folder.PathTo("store"), device = "cpu", models = new { sleeping } };
        File.WriteAllText(folder.PathTo("config.json"), JsonSerializer.Serialize(settings));
        Start("ingest");
        Start("evaluator");
    }

    public IStore Store { get; }

    private static ReadOnlySpan<byte> Source => """
        {
          "id": "cheap", "band_hz": [0.003, 0.0042], "samples": 2000,
          "approximate": { "model": "inspiral-spa", "options": { "tail_weight": 0.999 } }, "accurate": { "model": "inspiral-spa" },
          "estimate": { "chirp_mass": 1e5, "eta": 0.16 }, "fixed": { "time": 9e4, "phase": 2, "dist": 20 }
        }
        """u8;

    /// <summary>
    /// A new job that shares no call with another. With a pause it calls the sleeping model, and otherwise the built-in one.
    /// </summary>
    /// <param name="quickCalls">So many of its first calls do not sleep.</param>
    public Candidate NewJob(double? pauseSeconds = null, int quickCalls = 0)
    {
        var candidate = CanaryJob.Anew(cheap, ++runs);
        var options = JsonSerializer.SerializeToElement(new { pause_s = pauseSeconds, quick_calls = quickCalls, job = runs });
        return pauseSeconds is null
            ? candidate
            : candidate with { Accurate = new("sleeping", options.Deserialize<Dictionary<string, JsonElement>>()!) };
    }

    public StoredJob Send(Candidate candidate)
    {
        client.Send(candidate, CancellationToken.None);
        return new(Store, candidate.JobId());
    }

    /// <summary>The seconds until all of them have ended trusted.</summary>
    public double Run(int jobs, double? pauseSeconds = null)
    {
        var clock = Stopwatch.StartNew();
        foreach (var job in Enumerable.Range(0, jobs).Select(_ => Send(NewJob(pauseSeconds))).ToList())
        {
            Until(() => job.IsFinished);
            if (Store.Require(job.Result, ResultMessage.Read).Result is { Verdict: not Verdict.Trusted } result)
            {
                throw new PeerException($"A job did not end trusted. Give a Python with numpy and pyarrow. {result.Reason}");
            }
        }

        return clock.Elapsed.TotalSeconds;
    }

    public void Until(Func<bool> condition)
    {
        for (var clock = Stopwatch.StartNew(); !condition(); Thread.Sleep(20))
        {
            if (clock.Elapsed > Patience || workers.Exists(worker => worker.HasExited))
            {
                throw new PeerException("The workers have stopped, or make no progress.");
            }
        }
    }

    public void Cancel(StoredJob job) => Store.Put(job.Result, ResultMessage.Write(job.Failure("It has been measured.")));

    public void Start(string worker)
    {
        var start = peers.Start(ChildProcess.Wavemend, [worker, "--config", folder.PathTo("config.json")]);
        (start.RedirectStandardError, start.Environment["CALL_LOG"]) = (true, folder.PathTo("calls.log"));
        workers.Add(Process.Start(start)!);
        workers[^1].BeginErrorReadLine();
    }

    public void StopLastWorker()
    {
        using var worker = workers[^1];
        workers.Remove(worker);
        worker.Kill(entireProcessTree: true);
        worker.WaitForExit();
    }

    public void Dispose()
    {
        while (workers.Count > 0)
        {
            StopLastWorker();
        }

        Array.ForEach<IDisposable>([client, broker, Store, folder], part => part.Dispose());
    }
}
