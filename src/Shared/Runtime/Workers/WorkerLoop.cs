using Wavemend.Runtime.Kafka;
using Wavemend.Runtime.Monitoring;

namespace Wavemend.Runtime.Workers;

/// <summary>
/// The loop of Ingest, whose replicas share out the partitions: take a message, handle it on another thread, commit it. A message is
/// committed only when its handler has returned or its dead letter is acknowledged. The loop polls Kafka all the while.
/// </summary>
internal sealed class WorkerLoop(IWorker worker, Services services, WorkerHealth health)
{
    public static readonly TimeSpan LeavingPatience = TimeSpan.FromSeconds(5);

    private static readonly TimeSpan Turn = TimeSpan.FromMilliseconds(100);

    /// <summary>Pausing throws away what was fetched ahead, so work that is over by this time goes without.</summary>
    private static readonly TimeSpan BriefWork = TimeSpan.FromSeconds(1);

    /// <summary>A rebalance waits for this grace, and so does the probe of liveness.</summary>
    private const double LongestGraceSeconds = 60;

    private readonly TimeSpan grace = TimeSpan.FromSeconds(Math.Min(services.Settings.StopGraceS, LongestGraceSeconds));
    private readonly TimeProvider time = services.Clock;

    /// <summary>Set while a message is being handled: what to do if its partition is among those revoked.</summary>
    private Action<Predicate<Received>>? onRevoking;

    public void Run(CancellationToken stop)
    {
        var subscription = new Subscription(services, health, isRevoked => onRevoking?.Invoke(isRevoked));
        try
        {
            services.Log.Running(worker.Name);
            services.Metrics.Progressed(worker.Name);
            long? lastSweep = null;
            while (!stop.IsCancellationRequested)
            {
                Turned();
                if (lastSweep is null || time.GetElapsedTime(lastSweep.Value).TotalSeconds >= services.Settings.SweepS)
                {
                    Attend(subscription, message: null, stop);
                    lastSweep = time.GetTimestamp();
                }

                if (!stop.IsCancellationRequested && subscription.Next(Turn) is { } message)
                {
                    Attend(subscription, message, stop);
                }
            }
        }
        finally
        {
            OwnThread.Start(subscription.Dispose).Wait(LeavingPatience, CancellationToken.None);
        }
    }

    /// <summary>Unlike <see cref="Task.Wait(TimeSpan)"/>, this does not throw the task's fault wrapped in another.</summary>
    private static bool Ends(Task task, TimeSpan patience) => Task.WaitAny([task], patience) == 0;

    private void Turned()
    {
        health.LoopTurned();
        services.Cluster.RequireSound();
    }

    /// <param name="message">Null runs a sweep.</param>
    private void Attend(Subscription subscription, Received? message, CancellationToken stop)
    {
        using var cancellation = CancellationTokenSource.CreateLinkedTokenSource(stop);
        var token = cancellation.Token;
        var task = OwnThread.Start(() => new Work(services, health, token).Finishes(worker, message));
        onRevoking = isRevoked =>
        {
            if (message is not null && isRevoked(message))
            {
                Settle();
            }
        };

        try
        {
            for (var wait = BriefWork; !Ends(task, wait) && !stop.IsCancellationRequested; wait = Turn)
            {
                Turned();
                subscription.KeepAlive();
            }
        }
        finally
        {
            Settle();
        }

        if (!task.IsCompleted)
        {
            services.Log.LeftWorkInFlight(worker.Name);
        }

        // Gives the work its last chance, once. After that the message may be another worker's, and must not be committed here.
        void Settle()
        {
            if (onRevoking is not null)
            {
                onRevoking = null;
                cancellation.Cancel();
                if (Ends(task, grace) && task.GetAwaiter().GetResult() && message is not null)
                {
                    subscription.Commit(message);
                }
            }
        }
    }
}
