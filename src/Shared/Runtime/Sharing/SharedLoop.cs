using Wavemend.Runtime.Kafka;
using Wavemend.Runtime.Monitoring;
using Wavemend.Runtime.Workers;

namespace Wavemend.Runtime.Sharing;

/// <summary>
/// The loop of Trainer and Evaluator, in which any free worker takes any waiting work. One thread reads Kafka and another claims work
/// in the store, so that neither service's absence holds up the dealings with the other.
/// </summary>
internal sealed class SharedLoop(IWorker worker, Services services, WorkerHealth health)
{
    public void Run(CancellationToken stop)
    {
        var (topic, backlog) = (Topic.ReadBy(worker.Name).Single(), new Backlog());
        var shared = new SharedTopic(services, topic, backlog, health);
        using var ending = CancellationTokenSource.CreateLinkedTokenSource(stop);
        var isOver = false;
        var reading = OwnThread.Start(() =>
        {
            using (shared)
            {
                // It goes on while the work in flight ends, since a worker that drains for an hour is not stuck.
                while (!Volatile.Read(ref isOver))
                {
                    health.LoopTurned();
                    services.Cluster.RequireSound();
                    shared.Attend();
                }
            }
        });
        services.Log.Running(worker.Name);
        services.Metrics.Progressed(worker.Name);
        var token = ending.Token;
        var dispatching = OwnThread.Start(() => new Dispatcher(worker, topic, services, health, backlog).Run(token));
        var first = Task.WaitAny([dispatching, reading], CancellationToken.None);
        ending.Cancel();
        Task.WaitAny([dispatching], CancellationToken.None);
        Volatile.Write(ref isOver, true);
        Task.WaitAny([reading], WorkerLoop.LeavingPatience);
        (first == 0 ? dispatching : reading).GetAwaiter().GetResult();
    }
}
