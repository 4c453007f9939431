using Wavemend.Contracts.Iterations;
using Wavemend.Numerics.Devices;
using Wavemend.Runtime.Kafka;
using Wavemend.Runtime.Steps;
using Wavemend.Runtime.Workers;

namespace Wavemend.Evaluator;

/// <summary>Turns a model into a result, or into the next iteration's training request.</summary>
internal sealed class EvaluatorWorker(IComputeDevice device) : IWorker
{
    public string Name => "evaluator";

    public void Handle(Received message, Work work)
    {
        var step = new QueuedStep(message, work);
        step.Job.Advance(() =>
        {
            if (!step.Job.TryAnnounce(Topic.TrainingRequests, step.Iteration + 1))
            {
                step.Run("evaluate", device, steps => steps.Evaluate(step.ReadInput(IterationTables.ReadModel)));
            }
        });
    }
}
