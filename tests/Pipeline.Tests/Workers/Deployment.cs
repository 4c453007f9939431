using System.Globalization;
using System.Net;
using Wavemend.Contracts.Candidates;
using Wavemend.Contracts.Messages;
using Wavemend.Contracts.Results;
using Wavemend.Evaluator;
using Wavemend.Fixtures;
using Wavemend.Ingest;
using Wavemend.Numerics.Devices;
using Wavemend.Runtime.Clients;
using Wavemend.Runtime.Configuration;
using Wavemend.Runtime.Kafka;
using Wavemend.Runtime.Kafka.Embedded;
using Wavemend.Runtime.Models;
using Wavemend.Runtime.Steps;
using Wavemend.Runtime.Storage;
using Wavemend.Runtime.Workers;
using Wavemend.Trainer;

namespace Wavemend.Pipeline.Tests.Workers;

/// <summary>A broker, a store and workers in the test's process.</summary>
internal sealed class Deployment : IDisposable
{
    /// <summary>Only keeps a hang from stopping the whole run.</summary>
    public static readonly TimeSpan Patience = TimeSpan.FromSeconds(30);

    private readonly TemporaryFolder folder = new();
    private readonly CancellationTokenSource deadline = new(2 * Patience);
    private readonly List<RunningHost> hosts = [];
    private EmbeddedBroker broker;

    public Deployment(Func<Settings, Settings> adjust = null)
    {
        var settings = new Settings { Store = folder.PathTo("store"), Partitions = 2, Listen = "127.0.0.1:0" };
        settings = adjust?.Invoke(settings) ?? settings;
        broker = new EmbeddedBroker(settings, port: 0);
        Settings = settings with { Brokers = broker.Address };
        Store = Stores.Open(Settings);
        Client = new PipelineClient(Settings, TimeProvider.System, _ => { });
    }

    public Settings Settings { get; }

    public IStore Store { get; }

    public PipelineClient Client { get; private set; }

    public ProbeModel Probe { get; } = new();

    public ListLog Log { get; } = new();

    public EmbeddedBroker Broker => broker;

    /// <summary>The workers' clock.</summary>
    public ShiftedClock Clock { get; } = new();

    public static void Until(Func<bool> condition)
    {
        for (var began = DateTime.UtcNow; !condition(); Thread.Sleep(50))
        {
            Assert.True(DateTime.UtcNow - began < Patience, "The condition never came true.");
        }
    }

    /// <param name="workers">None starts all three.</param>
    public RunningHost Start(params string[] workers) => Start(Store, workers);

    public RunningHost Start(IStore store, params string[] workers) => Start(store, new ModelCatalogue(Probe), workers);

    public RunningHost Start(IStore store, ModelCatalogue catalogue, params string[] workers)
    {
        IWorker[] all = [new IngestWorker(), new TrainerWorker(new CpuDevice()), new EvaluatorWorker(new CpuDevice())];
        var chosen = all.Where(worker => workers.Length == 0 || workers.Contains(worker.Name)).ToList();
        hosts.Add(new(new WorkerHost(Settings, store, catalogue, chosen, Log, Clock)));
        return hosts[^1];
    }

    public void Send(params IEnumerable<Segment> segments) => Client.Send(segments, deadline.Token);

    public void Send(Candidate candidate) => Client.Send(candidate, deadline.Token);

    public void Send(Topic topic, byte[] value, string key = "test") => Client.Cluster.Send(topic, key, value, deadline.Token);

    public StoredJob SubmitSmallJob()
    {
        Send(SmallJob.Parts());
        Send(SmallJob.Candidate);
        return new(Store, SmallJob.Candidate.JobId());
    }

    /// <summary>Waits until the topic has had this many messages that pass the filter.</summary>
    public List<T> Await<T>(Topic topic, ObjectReader<T> read, int count, Func<T, bool> filter = null)
        where T : class =>
        [.. Client.Read(topic, read, follow: true, deadline.Token)
            .Select(message => message.Content)
            .Where(filter ?? (_ => true))
            .Take(count)];

    public ResultMessage ResultOf(string job) => Await(Topic.Results, ResultMessage.Read, 1, message => message.Result.Job == job)[0];

    /// <summary>The job's whole result must be that of <c>infer</c>, bit for bit.</summary>
    public void AssertEndsAs(ResultMessage expected)
    {
        var sent = ResultOf(expected.Result.Job);
        var whole = Store.Follow(new(sent.Whole.Key), sent.Whole, ResultMessage.Read);
        Assert.Equal(expected.Result.ToJson(), sent.Result.ToJson());
        Assert.NotEmpty(whole.Samples);
        Assert.Equal(expected.Samples, whole.Samples);
    }

    public long Lag(Topic topic)
    {
        using var meter = new LagMeter(Client.Cluster);
        return meter.Measure(topic).Sum();
    }

    public string PathOf(StoreKey key) => Path.Combine(Settings.Store, $"{key}");

    public void RestartBrokerEmpty(TimeSpan away = default)
    {
        Client.Dispose();
        broker.Dispose();
        Thread.Sleep(away);
        broker = new EmbeddedBroker(Settings, IPEndPoint.Parse(Settings.Brokers).Port);
        Client = new PipelineClient(Settings, TimeProvider.System, _ => { });
    }

    public void Dispose()
    {
        hosts.ForEach(host => host.Stop());
        Client.Dispose();
        broker.Dispose();
        deadline.Dispose();
        folder.Dispose();
    }
}

/// <summary>The real clock, which a test can put forward.</summary>
internal sealed class ShiftedClock : TimeProvider
{
    public TimeSpan Ahead { get; set; }

    public override DateTimeOffset GetUtcNow() => base.GetUtcNow() + Ahead;
}

internal sealed class RunningHost
{
    private static readonly HttpClient Http = new(new SocketsHttpHandler { UseProxy = false });

    private readonly WorkerHost host;
    private readonly Action stop;
    private readonly Task run;
    private bool isStopped;

    public RunningHost(WorkerHost host)
    {
        var stopping = new CancellationTokenSource();
        (this.host, stop, run) = (host, stopping.Cancel, host.RunAsync(stopping.Token));
    }

    public (HttpStatusCode Status, string Text) Get(string path)
    {
        using var response = Http.Send(new(HttpMethod.Get, $"http://{host.StatusAddress}{path}"));
        return (response.StatusCode, new StreamReader(response.Content.ReadAsStream()).ReadToEnd());
    }

    /// <summary>The value of one series, such as <c>wavemend_ready{worker="ingest"}</c>; NaN if there is none.</summary>
    public double Metric(string series) =>
        Get("/metrics").Text.Split('\n').FirstOrDefault(line => line.StartsWith($"{series} ", StringComparison.Ordinal))
            is { } found ? double.Parse(found[series.Length..], CultureInfo.InvariantCulture) : double.NaN;

    public void BeginStop() => stop();

    public void Stop()
    {
        if (!isStopped)
        {
            isStopped = true;
            stop();
            Assert.True(run.Wait(Deployment.Patience));
            host.Dispose();
        }
    }
}
