using System.Collections.Concurrent;
using Wavemend.Runtime.Kafka;
using Wavemend.Runtime.Monitoring;
using Wavemend.Runtime.Storage;
using Wavemend.Runtime.Workers;

namespace Wavemend.Runtime.Sharing;

/// <summary>
/// Runs the items that this worker has claimed, each on a thread of its own, and renews their leases on another. A lease is released
/// when its handler has returned or its dead letter is acknowledged, and is handed back if the worker stops first.
/// </summary>
internal sealed class Crew : IDisposable
{
    /// <summary>For handing back. A lease that is not handed back runs out.</summary>
    private static readonly TimeSpan PartingPatience = TimeSpan.FromSeconds(3);

    private readonly IWorker worker;
    private readonly Topic topic;
    private readonly Services services;
    private readonly WorkerHealth health;
    private readonly Action ended;
    private readonly CancellationTokenSource stopping, graceOver = new();
    private readonly ConcurrentDictionary<Turn, Task> tasks = new();
    private readonly ConcurrentDictionary<Turn, Tenure> held = new();

    /// <summary>On the plain store: neither a renewal nor a parting worker waits for it.</summary>
    private readonly Leases leases;

    /// <param name="ended">Told when an item has ended, from its thread.</param>
    public Crew(IWorker worker, Topic topic, Services services, WorkerHealth health, Action ended, CancellationToken stop)
    {
        (this.worker, this.topic, this.services, this.health, this.ended) = (worker, topic, services, health, ended);
        (leases, stopping) = (new(services.Store, topic), CancellationTokenSource.CreateLinkedTokenSource(stop));
        services.Metrics.Runs(worker.Name, 0);
        var token = graceOver.Token;
        OwnThread.Start(() => RenewUntil(token));
    }

    public void Start(Turn turn)
    {
        var item = turn.Item;
        if (turn.Generation == 0)
        {
            services.Metrics.Waited(worker.Name, services.Clock.GetUtcNow() - item.Message.Sent);
        }
        else
        {
            services.Log.TookOver(item.Job ?? "none", item, turn.Crashes);
        }

        held[turn] = new(services.Clock.GetTimestamp());
        services.Metrics.Runs(worker.Name, held.Count);
        var (stop, limit) = (stopping.Token, graceOver.Token);
        tasks[turn] = OwnThread.Start(() => Run(turn, stop, limit));
        tasks[turn].ContinueWith(_ => ended(), CancellationToken.None, TaskContinuationOptions.ExecuteSynchronously, TaskScheduler.Default);
    }

    /// <summary>The items that have ended since the last time. It throws the fault of one that found the device broken.</summary>
    public List<Turn> Collect()
    {
        var done = tasks.Where(task => task.Value.IsCompleted).ToList();
        foreach (var (turn, task) in done)
        {
            tasks.TryRemove(turn, out _);
            task.GetAwaiter().GetResult();
        }

        return done.ConvertAll(task => task.Key);
    }

    /// <summary>Stops the step, gives the calls in flight their grace, and hands back what is left.</summary>
    public void Dispose()
    {
        stopping.Cancel();
        var all = Task.WhenAll(tasks.Values);
        if (Task.WaitAny([all], TimeSpan.FromSeconds(services.Settings.StopGraceS)) != 0)
        {
            services.Log.LeftWorkInFlight(worker.Name);
        }

        graceOver.Cancel();
        Task.WaitAny([Task.WhenAll(held.Keys.Select(turn => OwnThread.Start(() => HandBack(turn))))], PartingPatience);
        stopping.Dispose();
    }

    private void Run(Turn turn, CancellationToken stop, CancellationToken limit)
    {
        // A call that has been paid for waits for the store for as long as the worker may stay.
        var work = new Work(services, health, stop, turn.Item.Model is null ? stop : limit) { Turn = turn };
        try
        {
            // Another worker may have done it, and released its lease, between the look and the claim.
            if ((turn.Generation == 0 && turn.Item.HasOutput(work.Store)) || work.Finishes(worker, turn.Item.Message))
            {
                Part(turn, () => new Leases(work.Store, topic).Release(turn.Item.Name, turn.Generation));
                turn.Afterwards?.Invoke();
            }
        }
        catch (OperationCanceledException) when (stop.IsCancellationRequested)
        {
            // The store or the broker was away when the worker was stopped.
        }
        finally
        {
            HandBack(turn);
        }
    }

    /// <summary>The message is also sent again, which wakes the other workers at once, or has an autoscaler start one.</summary>
    private void HandBack(Turn turn)
    {
        var item = turn.Item;
        using var patience = new CancellationTokenSource(PartingPatience);
        try
        {
            Part(turn, () =>
            {
                services.Log.HandedBack(item.Job ?? "none", item);
                leases.HandBack(item.Name, turn.Generation);
                if (item.Step is { } step)
                {
                    services.Cluster.Send(topic, step.Job, item.Message.Value, patience.Token, item.Rank.Headers, step.Version);
                }
            });
        }
        catch (Exception fault) when (fault is StoreUnavailableException or BrokerUnavailableException or OperationCanceledException)
        {
            // The other workers find the lease, or see it run out.
        }
    }

    /// <summary>Ends a lease in the first way that is asked for, after its last renewal.</summary>
    private void Part(Turn turn, Action end)
    {
        if (held.TryRemove(turn, out var tenure))
        {
            services.Metrics.Runs(worker.Name, held.Count);
            lock (tenure)
            {
                end();
            }
        }
    }

    private void RenewUntil(CancellationToken over)
    {
        var interval = LeaseWatch.IntervalOf(TimeSpan.FromSeconds(services.Settings.LeaseS));
        while (!over.WaitHandle.WaitOne(interval / 2))
        {
            foreach (var (turn, tenure) in held.Where(one => services.Clock.GetElapsedTime(one.Value.Renewed) > interval / 2))
            {
                // Only a lease that is being ended is locked, and that may wait for the store.
                if (Monitor.TryEnter(tenure))
                {
                    Renew(turn, tenure);
                }
            }
        }
    }

    private void Renew(Turn turn, Tenure tenure)
    {
        try
        {
            if (held.ContainsKey(turn))
            {
                var began = services.Clock.GetTimestamp();
                leases.Renew(turn.Item.Name, turn.Generation, tenure.Renewals);
                (tenure.Renewals, tenure.Renewed) = (tenure.Renewals + 1, began);
            }
        }
        catch (StoreUnavailableException)
        {
            // The next round tries again.
        }
        finally
        {
            Monitor.Exit(tenure);
        }
    }

    private sealed class Tenure(long claimed)
    {
        public long Renewed { get; set; } = claimed;

        public int Renewals { get; set; }
    }
}
