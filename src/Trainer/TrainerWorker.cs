using Wavemend.Contracts.Iterations;
using Wavemend.Numerics.Devices;
using Wavemend.Runtime.Kafka;
using Wavemend.Runtime.Steps;
using Wavemend.Runtime.Storage;
using Wavemend.Runtime.Workers;

namespace Wavemend.Trainer;

/// <summary>Turns a training request into a model. It is the only worker that calls the accurate model.</summary>
internal sealed class TrainerWorker(IComputeDevice device) : IWorker
{
    public string Name => "trainer";

    public void Handle(Received message, Work work)
    {
        var step = new QueuedStep(message, work);
        step.Job.Advance(() =>
        {
            if (!step.Job.TryAnnounce(Topic.Models, step.Iteration))
            {
                step.Run("train", device, steps => steps.Train(
                    step.ReadInput(IterationTables.ReadRequest),
                    step.Iteration == 0
                        ? null
                        : work.Store.Require(step.Job.KeyOf(Topic.Models, step.Iteration - 1), IterationTables.ReadModel)));
            }
        });
    }
}
