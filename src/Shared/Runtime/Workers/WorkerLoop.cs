using Wavemend.Contracts.Arrow;
using Wavemend.Contracts.Messages;
using Wavemend.Numerics.Devices;
using Wavemend.Runtime.Kafka;
using Wavemend.Runtime.Monitoring;
using Wavemend.Runtime.Steps;

namespace Wavemend.Runtime.Workers;

/// <summary>
/// The loop of every worker: take a message, handle it on another thread, commit it. A message is committed only when its
/// handler has returned or its dead letter is acknowledged. The loop polls Kafka all the while, so a job may last hours.
/// A broken device ends the loop with its message uncommitted, so that a sound worker takes it.
/// </summary>
internal sealed class WorkerLoop(IWorker worker, Services services, WorkerHealth health)
{
    private static readonly TimeSpan Turn = TimeSpan.FromMilliseconds(100);

    /// <summary>Pausing throws away what was fetched ahead, so work that is over by this time goes without.</summary>
    private static readonly TimeSpan BriefWork = TimeSpan.FromSeconds(1);

    private static readonly TimeSpan LeavingPatience = TimeSpan.FromSeconds(5);

    private readonly TimeSpan grace = TimeSpan.FromSeconds(services.Settings.StopGraceS);
    private readonly TimeProvider time = services.Clock;

    /// <summary>Set while a message is being handled: what to do if its partition is among those revoked.</summary>
    private Action<Predicate<Received>>? onRevoking;

    public void Run(CancellationToken stop)
    {
        var subscription = new Subscription(services, worker.Name, isRevoked => onRevoking?.Invoke(isRevoked));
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
        if (services.Cluster.FatalError is { } error)
        {
            throw new BrokerUnavailableException($"librdkafka cannot go on: {error}");
        }
    }

    /// <param name="message">Null runs a sweep.</param>
    private void Attend(Subscription subscription, Received? message, CancellationToken stop)
    {
        using var cancellation = CancellationTokenSource.CreateLinkedTokenSource(stop);
        var token = cancellation.Token;
        var task = OwnThread.Start(() => Finishes(message, token));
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

    /// <summary>False if the work was cancelled.</summary>
    private bool Finishes(Received? message, CancellationToken cancellation)
    {
        var work = new Work(services, health, cancellation);
        try
        {
            new Persistence(services, health, cancellation).Run(() => HandleOrRefuse(message, work));
            return true;
        }
        catch (Exception) when (cancellation.IsCancellationRequested)
        {
            return false;
        }
    }

    private void HandleOrRefuse(Received? message, Work work)
    {
        if (message is null)
        {
            worker.Sweep(work);
            return;
        }

        try
        {
            worker.Handle(message, work);
        }
        catch (Exception fault)
            when (fault is not (NewerFormatException or DeviceFaultException) && !work.Cancellation.IsCancellationRequested)
        {
            work.Refuse(message, fault is BadMessageException ? fault.Message : JobDriver.ReasonOf(fault, services.Log));
        }

        work.Progressed();
    }
}
