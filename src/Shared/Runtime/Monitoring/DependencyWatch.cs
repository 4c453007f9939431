using Wavemend.Runtime.Kafka;
using Wavemend.Runtime.Steps;
using Wavemend.Runtime.Storage;

namespace Wavemend.Runtime.Monitoring;

/// <summary>Asks the store and the broker how they are, so that readiness and lag are true of an idle or a busy worker alike.</summary>
internal sealed class DependencyWatch(
    IStore store, Cluster cluster, LagMeter lag, PipelineMetrics metrics, IReadOnlyList<WorkerHealth> workers)
{
    /// <summary>Half the default period of a Kubernetes probe.</summary>
    private static readonly TimeSpan Interval = TimeSpan.FromSeconds(5);

    public void Run(CancellationToken stop)
    {
        do
        {
            var (storeTrouble, brokerTrouble) = (ProbeStore(), ProbeBroker());
            foreach (var worker in workers)
            {
                worker.Report(store, storeTrouble);
                worker.Report(cluster, brokerTrouble);
            }
        }
        while (!stop.WaitHandle.WaitOne(Interval));
    }

    private string? ProbeStore()
    {
        try
        {
            store.Contains(StoredJob.OpenJobs / "probe");
            return null;
        }
        catch (StoreUnavailableException)
        {
            return "the store is unavailable";
        }
    }

    private string? ProbeBroker()
    {
        try
        {
            // A broker that comes back empty has lost its topics too.
            cluster.EnsureTopics();
            foreach (var topic in workers.SelectMany(worker => Topic.ReadBy(worker.Name)))
            {
                metrics.Lags(topic, lag.Measure(topic).Sum());
            }

            cluster.Log.Answered();
            return null;
        }
        catch (Exception fault) when (fault is BrokerUnavailableException or InvalidInputException)
        {
            return (fault as BrokerUnavailableException)?.Trouble ?? fault.Message;
        }
    }
}
