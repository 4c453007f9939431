using Wavemend.Runtime.Kafka;
using Wavemend.Runtime.Steps;
using Wavemend.Runtime.Storage;

namespace Wavemend.Runtime.Sharing;

/// <summary>What a job that has started needs now, by the store: its open calls, or else its step.</summary>
/// <param name="Held">Those of these items that a worker holds, whether or not it still lives.</param>
/// <param name="WaitingCalls">The open calls that none holds.</param>
internal sealed record OpenWork(Topic Topic, IReadOnlyList<Holding> Held, IReadOnlyList<OpenCall> WaitingCalls, bool StepWaits)
{
    public int Waiting => StepWaits ? 1 : WaitingCalls.Count;

    /// <summary>Since when the oldest waiting item has waited. Null if none waits.</summary>
    public DateTimeOffset? WaitsSince { get; private init; }

    /// <summary>
    /// Every job's leases. Take them before a job's progress, so that work that ends meanwhile shows in one or the other.
    /// </summary>
    public static ILookup<string?, Holding> Holdings(IStore store) => Topic.All.Where(topic => topic.IsShared)
        .SelectMany(topic => new Leases(store, topic).Holdings())
        .Where(holding => !holding.Lease.IsHandedBack)
        .ToLookup(holding => holding.Item.Job);

    /// <param name="holdings">The job's own.</param>
    public static OpenWork Of(JobProgress progress, IEnumerable<Holding> holdings)
    {
        var topic = progress.Stage == JobStage.Training ? Topic.TrainingRequests : Topic.Models;
        var here = holdings.Where(holding => holding.Item.Message.Topic == topic).ToList();
        if (topic == Topic.Models || progress.OpenCalls.Count == 0)
        {
            var step = here.FindAll(holding => holding.Item.IsStep && holding.Item.Step!.Iteration == progress.Iteration);
            return new(topic, step, [], StepWaits: step.Count == 0) { WaitsSince = step.Count == 0 ? progress.LastWrite : null };
        }

        var calls = here.Where(holding => holding.Item.Model is not null).ToLookup(holding => holding.Item.Step!.Call!.Number);
        var waiting = progress.OpenCalls.Where(call => !calls.Contains(call.Number)).ToList();
        return new(topic, [.. progress.OpenCalls.SelectMany(call => calls[call.Number])], waiting, StepWaits: false)
        {
            WaitsSince = waiting.Min(call => (DateTimeOffset?)call.Asked),
        };
    }
}
