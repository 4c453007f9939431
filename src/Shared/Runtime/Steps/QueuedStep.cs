using Wavemend.Contracts.Iterations;
using Wavemend.Contracts.Messages;
using Wavemend.Contracts.Records;
using Wavemend.Inference.Jobs;
using Wavemend.Numerics.Devices;
using Wavemend.Runtime.Calls;
using Wavemend.Runtime.Kafka;
using Wavemend.Runtime.Monitoring;
using Wavemend.Runtime.Planning;
using Wavemend.Runtime.Storage;
using Wavemend.Runtime.Workers;

namespace Wavemend.Runtime.Steps;

/// <summary>What Trainer and Evaluator have in common: a message names a step, the store has its input and takes its output.</summary>
internal sealed class QueuedStep
{
    private readonly Topic topic;
    private readonly StepMessage message;
    private readonly Work work;

    public QueuedStep(Received received, Work work)
    {
        (topic, message, this.work) = (received.Topic, StepMessage.Read(received.Value, received.Topic.Format), work);
        Job = new JobDriver(work, message.Job);
        if (!Job.Stored.IsOpen && !Job.Stored.IsFinished)
        {
            throw new BadMessageException($"The store does not know the job {message.Job}. All workers must share one store.");
        }
    }

    public JobDriver Job { get; }

    public int Iteration => message.Iteration;

    /// <summary>Null if the message is about a whole step.</summary>
    public WantedCall? Call => message.Call;

    public ObjectReference Stored => message.Stored;

    /// <summary>The object that the message announced.</summary>
    public T ReadInput<T>(ObjectReader<T> read) => work.Store.Follow(Job.KeyOf(topic, Iteration), message.Stored, read);

    /// <summary>Loads the job, lets it decide, then stores and announces the decision.</summary>
    /// <returns>False if the step was set aside until its calls are made.</returns>
    public bool Run(string stage, IComputeDevice device, Func<RecipeSteps, Decision> decide)
    {
        try
        {
            Job.Attempt(stage, cancellation => Decide(device, decide, cancellation));
            return true;
        }
        catch (StepSetAsideException)
        {
            work.Services.Log.SetAside(message.Job);
            return false;
        }
    }

    private void Decide(IComputeDevice device, Func<RecipeSteps, Decision> decide, CancellationToken cancellation)
    {
        var (plan, data) = PinnedJob.From(work.Store, Job.Stored, work.Services.Catalogue);
        var job = plan.Assemble(data);
        var decision = decide(StepsOf(job, device, cancellation));
        work.Store.Put(Job.Stored.Devices / $"{StoreKey.NameFor(device.Name)}.arrows", Note.Stored.Write(new(device.Name)));
        switch (decision)
        {
            case Trained(var model):
                Job.Publish(Topic.Models, Iteration, IterationTables.Write(model));
                break;
            case TrainingRequest request:
                Job.Publish(Topic.TrainingRequests, Iteration + 1, IterationTables.Write(request));
                break;
            case Outcome outcome:
                if (job.BestWaveform(outcome) is { } waveform)
                {
                    work.Store.Put(Job.Stored.BestFit, waveform);
                }

                Job.End(ResultMessage.Of(job.Result(outcome, data.Sha256(), DevicesUsed()), outcome));
                break;
        }
    }

    private string DevicesUsed() => string.Join(
        ", ",
        work.Store.List(Job.Stored.Devices)
            .Select(note => work.Store.Require(note.Key, Note.Stored.Read).Text)
            .Order(StringComparer.Ordinal));

    private RecipeSteps StepsOf(AssembledJob assembled, IComputeDevice device, CancellationToken cancellation)
    {
        var calls = new JobCalls(work.Store, Job.Stored.Calls, AccurateModel.Of(assembled), cancellation)
        {
            Watch = (work, work.Services.Clock),
        };
        var cache = new StoredJobCache(work.Store, Job.Stored.Cache, device);
        var bench = new Workbench(device, cache, work.Report, cancellation);
        return new(
            assembled.Plan.Recipe, assembled.Job, new QueuedCalls(Job, Iteration, assembled, calls, work.Turn!, cancellation), bench);
    }
}
