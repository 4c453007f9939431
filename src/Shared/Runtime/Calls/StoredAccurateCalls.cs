using Wavemend.Inference.Jobs;

namespace Wavemend.Runtime.Calls;

/// <summary>Makes a batch's calls in this process and stores each at once, so that a crash repeats only the calls in flight.</summary>
/// <param name="cancellation">No call starts after it. Those in flight are finished and stored.</param>
internal sealed class StoredAccurateCalls(JobCalls calls, CancellationToken cancellation) : IAccurateCalls
{
    /// <summary>Calls may run this many rounds ahead of the reader, so that one slow call does not leave the others idle.</summary>
    private const int RoundsAhead = 2;

    public IEnumerable<AccurateCall> Make(int firstNumber, IReadOnlyList<double[]> points)
    {
        var concurrency = calls.Concurrency;
        using var abandoned = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        using var slots = new SemaphoreSlim(concurrency);
        var pending = new Queue<Task<AccurateCall>>();
        try
        {
            for (int started = 0, yielded = 0; yielded < points.Count; yielded++)
            {
                for (; started < Math.Min(points.Count, yielded + RoundsAhead * concurrency); started++)
                {
                    pending.Enqueue(ObtainAsync(firstNumber + started, points[started], slots, abandoned.Token));
                }

                yield return pending.Dequeue().GetAwaiter().GetResult();
            }
        }
        finally
        {
            abandoned.Cancel();
            Task.WhenAll(pending.Cast<Task>()).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing).GetAwaiter().GetResult();
        }
    }

    public AccurateCall Recall(int number) => calls.Recall(number);

    /// <summary>A call may block for hours, so it gets a thread of its own.</summary>
    private async Task<AccurateCall> ObtainAsync(int number, double[] point, SemaphoreSlim slots, CancellationToken abandoned)
    {
        await slots.WaitAsync(abandoned).ConfigureAwait(false);
        try
        {
            return await Task.Factory
                .StartNew(() => calls.Obtain(number, point), abandoned, TaskCreationOptions.LongRunning, TaskScheduler.Default)
                .ConfigureAwait(false);
        }
        finally
        {
            slots.Release();
        }
    }
}
