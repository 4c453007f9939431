using System.Collections.Concurrent;

namespace Wavemend.Numerics;

/// <summary>
/// One thread for each core, for parallel loops alone. A job keeps them busy for minutes, and the shared thread pool stays free for
/// probes, timers and the program that hosts the library.
/// </summary>
internal sealed class LoopScheduler : TaskScheduler
{
    private static readonly BlockingCollection<Task> Queue = [];

    private LoopScheduler()
    {
        for (var i = 0; i < MaximumConcurrencyLevel; i++)
        {
            // UnsafeStart keeps the first caller's culture off the threads. Each task brings its own caller's.
            new Thread(Work) { IsBackground = true, Name = "Numerics" }.UnsafeStart();
        }
    }

    public static LoopScheduler Shared { get; } = new();

    public override int MaximumConcurrencyLevel => Environment.ProcessorCount;

    protected override void QueueTask(Task task) => Queue.Add(task);

    /// <summary>A caller runs its own tasks that no thread has begun. So no loop waits for a free thread, and loops can nest.</summary>
    protected override bool TryExecuteTaskInline(Task task, bool taskWasPreviouslyQueued) => TryExecuteTask(task);

    protected override IEnumerable<Task> GetScheduledTasks() => Queue.ToArray();

    private void Work()
    {
        while (true)
        {
            RunNext();
        }
    }

    /// <summary>A method of its own, so that an idle thread does not keep the last loop's arrays alive.</summary>
    private void RunNext() => TryExecuteTask(Queue.Take());
}
