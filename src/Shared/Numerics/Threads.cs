using System.Runtime.ExceptionServices;

namespace Wavemend.Numerics;

/// <summary>
/// Parallel loops that behave like plain ones: results keep their order, and the first item's exception is the one thrown.
/// They run on the calling thread and on those of <see cref="LoopScheduler"/>, in the caller's culture, and may nest.
/// </summary>
internal static class Threads
{
    /// <summary>Each thread takes the next item when it is free, since items can differ widely in cost.</summary>
    public static void For(int count, Action<int> body)
    {
        var faults = new ExceptionDispatchInfo?[count];
        var (taken, hasFailed) = (-1, false);
        Parallel.For(0, Math.Min(count, Environment.ProcessorCount), new ParallelOptions { TaskScheduler = LoopScheduler.Shared }, _ =>
        {
            // Items are taken in order and then always run, so the earliest fault is always found.
            while (!Volatile.Read(ref hasFailed) && Interlocked.Increment(ref taken) is var i && i < count)
            {
                try
                {
                    body(i);
                }
                catch (Exception fault)
                {
                    faults[i] = ExceptionDispatchInfo.Capture(fault);
                    Volatile.Write(ref hasFailed, true);
                }
            }
        });
        Array.Find(faults, fault => fault is not null)?.Throw();
    }

    public static void Run(params Action[] tasks) => For(tasks.Length, i => tasks[i]());

    public static TResult[] Map<T, TResult>(IReadOnlyList<T> items, Func<T, TResult> map)
    {
        var results = new TResult[items.Count];
        For(items.Count, i => results[i] = map(items[i]));
        return results;
    }
}
