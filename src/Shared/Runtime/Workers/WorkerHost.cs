using System.Net;
using Microsoft.Extensions.Logging;
using Wavemend.Inference.Jobs;
using Wavemend.Runtime.Configuration;
using Wavemend.Runtime.Kafka;
using Wavemend.Runtime.Models;
using Wavemend.Runtime.Monitoring;
using Wavemend.Runtime.Sharing;
using Wavemend.Runtime.Storage;

namespace Wavemend.Runtime.Workers;

/// <summary>Runs workers in this process, with their metrics and probes. The store and the catalogue stay the caller's.</summary>
internal sealed class WorkerHost : IDisposable
{
    private static readonly TimeSpan WatchPatience = TimeSpan.FromSeconds(1);

    private readonly Services services;
    private readonly IReadOnlyList<IWorker> workers;
    private readonly List<WorkerHealth> health;
    private readonly StatusServer? status;
    private readonly DeletionCost? deletionCost;
    private Task watch = Task.CompletedTask;

    /// <summary>Checks the settings and starts to answer probes, without waiting for the broker or the store.</summary>
    public WorkerHost(
        Settings settings,
        IStore store,
        ModelCatalogue catalogue,
        IReadOnlyList<IWorker> workers,
        ILogger log,
        TimeProvider clock,
        Action<StageProgress>? report = null)
    {
        deletionCost = settings.Pod.Url is null ? null : new(settings.Pod, settings.Folder, log);
        var cluster = new Cluster(settings, log, clock);
        services =
            new(settings, store, catalogue, cluster, new LagMeter(cluster), new PipelineMetrics(), log, clock, report ?? (_ => { }));
        this.workers = workers;
        health = [.. workers.Select(worker => new WorkerHealth(worker.Name, clock))];
        if (settings.Listen is { } address)
        {
            status = new StatusServer(address, services.Metrics, health);
            log.Listening(status.Address);
        }
    }

    public IPEndPoint? StatusAddress => status?.Address;

    /// <summary>Runs until it is stopped. A worker that cannot go on stops the others, and its exception ends the task.</summary>
    public async Task RunAsync(CancellationToken stop)
    {
        using var stopping = CancellationTokenSource.CreateLinkedTokenSource(stop);
        var token = stopping.Token;
        await OwnThread.Start(() => Connect(token)).ConfigureAwait(false);
        watch = OwnThread.Start(
            () => new DependencyWatch(services.Store, services.Cluster, services.Lag, services.Metrics, health).Run(token));
        _ = deletionCost is null ? null : OwnThread.Start(() => deletionCost.Run(() => services.Metrics.IsBusy, token));
        List<Task> loops = [.. workers.Zip(health, (worker, state) => OwnThread.Start(() => Loop(worker, state, token)))];
        var first = await Task.WhenAny([.. loops, watch]).ConfigureAwait(false);
        await stopping.CancelAsync().ConfigureAwait(false);
        await Task.WhenAll([.. loops, first]).ConfigureAwait(false);
    }

    public void Dispose()
    {
        status?.Dispose();

        // A question to an absent broker cannot be cancelled. It must not hold up the exit, nor lose its client.
        watch.ContinueWith(
            _ =>
            {
                services.Lag.Dispose();
                services.Cluster.Dispose();
            },
            TaskScheduler.Default).Wait(WatchPatience);
    }

    private void Loop(IWorker worker, WorkerHealth state, CancellationToken stop)
    {
        if (Topic.ReadBy(worker.Name).All(topic => topic.IsShared))
        {
            new SharedLoop(worker, services, state).Run(stop);
        }
        else
        {
            new WorkerLoop(worker, services, state).Run(stop);
        }
    }

    private void Connect(CancellationToken stop)
    {
        try
        {
            new Persistence(services, health[0], stop).Run(() => services.Cluster.EnsureTopics());
        }
        catch (OperationCanceledException)
        {
            // Being stopped before the broker answered is an ordinary end.
        }
    }
}
