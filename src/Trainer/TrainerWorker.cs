using Wavemend.Contracts.Iterations;
using Wavemend.Numerics.Devices;
using Wavemend.Runtime.Kafka;
using Wavemend.Runtime.Sharing;
using Wavemend.Runtime.Steps;
using Wavemend.Runtime.Storage;
using Wavemend.Runtime.Workers;

namespace Wavemend.Trainer;

/// <summary>Turns a training request into a model, and makes any job's accurate calls. No other worker calls the accurate model.</summary>
/// <remarks>
/// A step that waits for long calls may be set aside. Its worker gives up the lease and then looks at the calls, and each call's worker
/// stores the call and then looks for the lease. So whichever comes last sees that the step can go on, and announces it.
/// </remarks>
internal sealed class TrainerWorker(IComputeDevice device) : IWorker
{
    public string Name => "trainer";

    public void Handle(Received message, Work work)
    {
        var step = new QueuedStep(message, work);
        step.Job.Advance(() =>
        {
            if (step.Call is { } call)
            {
                new QueuedCall(step, call, work).Make();
                AnnounceIfReady(step, work);
            }
            else if (!step.Job.TryAnnounce(Topic.Models, step.Iteration) && !TryTrain(step, work))
            {
                work.Turn!.Afterwards = () => step.Job.Advance(() => AnnounceIfReady(step, work));
            }
        });
    }

    private static void AnnounceIfReady(QueuedStep step, Work work)
    {
        var name = WorkItem.NameOfStep(step.Job.Stored.Id, step.Iteration);
        if (!new Leases(work.Store, Topic.TrainingRequests).List().Exists(lease => lease.Name == name)
            && step.Job.Stored.ReadOpenCalls().Count == 0
            && !work.Store.Contains(step.Job.KeyOf(Topic.Models, step.Iteration)))
        {
            step.Job.TryAnnounce(Topic.TrainingRequests, step.Iteration);
        }
    }

    /// <summary>False if the step waits for calls.</summary>
    private bool TryTrain(QueuedStep step, Work work)
    {
        if (step.Job.Stored.ReadOpenCalls() is [_, ..] open)
        {
            // The step's last worker may have died before it had announced them all.
            step.Job.AnnounceCalls(work.Turn!.Generation > 0 ? open : []);
            return false;
        }

        return step.Run("train", device, steps => steps.Train(
            step.ReadInput(IterationTables.ReadRequest),
            step.Iteration == 0 ? null : work.Store.Require(step.Job.KeyOf(Topic.Models, step.Iteration - 1), IterationTables.ReadModel)));
    }
}
