using System.Runtime.ExceptionServices;

namespace Wavemend.Numerics;

/// <summary>
/// Parallel loops that behave like plain ones: results keep their order, and the first item's exception is the one thrown.
/// They run on the calling thread and on those of <see cref="LoopScheduler"/>, in the caller's culture, and may nest.
/// </summary>
internal static class Threads
{
    public static void For(int count, Action<int> body)
    {
        var faults = new ExceptionDispatchInfo?[count];
        Parallel.For(0, count, new ParallelOptions { TaskScheduler = LoopScheduler.Shared }, (i, loop) =>
        {
            try
            {
                body(i);
            }
            catch (Exception fault)
            {
                faults[i] = ExceptionDispatchInfo.Capture(fault);
                loop.Break(); // every earlier item still runs, so the earliest fault is always found
            }
        });
        Array.Find(faults, fault => fault is not null)?.Throw();
    }

    public static TResult[] Map<T, TResult>(IReadOnlyList<T> items, Func<T, TResult> map)
    {
        var results = new TResult[items.Count];
        For(items.Count, i => results[i] = map(items[i]));
        return results;
    }
}
