using Wavemend.Contracts.Messages;
using Wavemend.Runtime.Kafka;
using Wavemend.Runtime.Steps;
using Wavemend.Runtime.Storage;

namespace Wavemend.Runtime.Sharing;

/// <summary>A message of Trainer or Evaluator as a piece of work: a step, an accurate call, or garbage to refuse.</summary>
internal sealed class WorkItem
{
    /// <exception cref="Contracts.Arrow.NewerFormatException">Only a later release can tell what the work is.</exception>
    public WorkItem(Received message)
    {
        (Message, Rank) = (message, Rank.Of(message));
        try
        {
            Step = StepMessage.Read(message.Value, message.Topic.Format);
        }
        catch (InvalidInputException)
        {
            // Whoever takes it says why, in its dead letter.
        }

        Name = Step switch
        {
            null => $"bad-{message.Partition}-{message.Offset}",
            { Call: { } call } => $"call-{StoreKey.NameFor(call.SpectrumKey)}",
            _ => NameOfStep(Step.Job, Step.Iteration),
        };
    }

    public Received Message { get; }

    public Rank Rank { get; }

    /// <summary>Null if the message cannot be read.</summary>
    public StepMessage? Step { get; }

    /// <summary>That of its lease. Calls of two jobs at the same point share it, so that only one of them runs.</summary>
    public string Name { get; }

    public string? Job => Step?.Job;

    /// <summary>The accurate model that it calls. Null if it is no call.</summary>
    public string? Model => Step?.Call?.Model;

    public bool IsStep => Step is { Call: null };

    public static string NameOfStep(string job, int iteration) => $"step-{job}-{iteration}";

    /// <summary>Whether what it would store is there. Whoever stored it announces it, or leaves a lease for another to do so.</summary>
    public bool HasOutput(IStore store)
    {
        if (Step is null)
        {
            return false;
        }

        var job = new StoredJob(store, Step.Job);
        var output = Step.Call is { } call ? job.Calls.Numbered(call.Number)
            : Message.Topic == Topic.Models ? job.Requests.Numbered(Step.Iteration + 1)
            : job.Models.Numbered(Step.Iteration);
        return store.Contains(output) || (job.IsFinished && (Step.Call is not null || !job.IsOpen));
    }

    public override string ToString() => Step switch
    {
        null => "a message that cannot be read",
        { Call: { } call } => $"call {call.Number + 1}",
        _ => $"{(Message.Topic == Topic.Models ? "evaluation" : "training")} of iteration {Step.Iteration + 1}",
    };
}
