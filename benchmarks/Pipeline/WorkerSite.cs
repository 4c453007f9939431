using System.Diagnostics;
using System.Text;
using Wavemend.Cli.Operations;
using Wavemend.Cli.Pipeline;
using Wavemend.Contracts.Messages;
using Wavemend.Fixtures;
using Wavemend.Runtime.Clients;
using Wavemend.Runtime.Configuration;
using Wavemend.Runtime.Kafka;
using Wavemend.Runtime.Kafka.Embedded;

namespace Wavemend.Benchmarks.Pipeline;

/// <summary>Worker processes, each held to its own cores, that run one job over and over under new ids.</summary>
internal sealed class WorkerSite : IDisposable
{
    public const string Description = "A worker is one process with all three roles, on the embedded broker and a folder store.";

    /// <summary>
    /// For each process: enough for the runtime to have compiled the job's code, though not to have finished optimising it.
    /// </summary>
    public const int WarmUpJobs = 50;

    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(30);

    private readonly TemporaryFolder store = new();
    private readonly EmbeddedBroker broker = new(new Settings());
    private readonly Parcel parcel;
    private readonly PipelineClient client;
    private readonly TopicReader results;
    private readonly List<Process> workers;
    private int runs;

    /// <param name="cores">For each worker, its cores as taskset takes them.</param>
    public WorkerSite(Parcel parcel, params string[] cores)
    {
        this.parcel = parcel;
        client = new(new Settings { Brokers = broker.Address }, TimeProvider.System, Console.Error.WriteLine);
        results = new(client.Cluster, Topic.Results, fromStart: true);
        workers = [.. cores.Select(Start)];
    }

    /// <summary>What a command needs to reach this site.</summary>
    public string[] Flags => ["--brokers", broker.Address, "--store", store.Root];

    public long ResidentBytes => workers.Sum(worker =>
    {
        worker.Refresh();
        return worker.WorkingSet64;
    });

    public void WarmUp() => RunQueue(WarmUpJobs * workers.Count);

    /// <summary>Sends the data and the jobs, and returns when every job has its right result.</summary>
    public void RunQueue(int jobs)
    {
        using var patience = new CancellationTokenSource(Patience);
        var open = new HashSet<string>();
        client.Send(parcel.Segments, patience.Token);
        while (open.Count < jobs)
        {
            var candidate = CanaryJob.Anew(parcel.Candidate!, runs++);
            var batch = CandidateBatch.Write(Encoding.UTF8.GetString(candidate.ToJson()));
            client.Cluster.Send(Topic.Candidates, candidate.JobId(), batch.ToBytes(), patience.Token);
            open.Add(candidate.JobId());
        }

        while (open.Count > 0)
        {
            if (results.Next(patience.Token) is { } message && ResultMessage.Read(message.Value).Result is var result)
            {
                open.Remove(CanaryJob.FaultOf(result) is { } fault ? throw new InvalidOperationException(fault) : result.Job);
            }
        }
    }

    /// <summary>Returns when the others have taken over its partitions.</summary>
    public void StopOneWorker()
    {
        Stop(workers[^1]);
        workers.RemoveAt(workers.Count - 1);
        RunQueue(new Settings().Partitions);
    }

    public void Dispose()
    {
        workers.ForEach(Stop);
        results.Dispose();
        client.Dispose();
        broker.Dispose();
        store.Dispose();
    }

    private static void Stop(Process worker)
    {
        worker.Kill();
        worker.WaitForExit();
        worker.Dispose();
    }

    private Process Start(string cores)
    {
        string[] arguments = ["-c", cores, ChildProcess.Wavemend, "serve", .. Flags, "--device", "cpu"];
        var start = new ProcessStartInfo("taskset", arguments) { RedirectStandardOutput = true, RedirectStandardError = true };
        var worker = Process.Start(start)!;
        worker.BeginErrorReadLine();
        return worker;
    }
}
