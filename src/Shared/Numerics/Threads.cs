using System.Runtime.ExceptionServices;

namespace Wavemend.Numerics;

/// <summary>
/// Parallel loops that behave like plain ones: results keep their order, and the first item's exception is the one thrown.
/// </summary>
internal static class Threads
{
    public static void For(int count, Action<int> body)
    {
        var faults = new ExceptionDispatchInfo?[count];
        Parallel.For(0, count, new ParallelOptions { MaxDegreeOfParallelism = Environment.ProcessorCount }, (i, loop) =>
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
