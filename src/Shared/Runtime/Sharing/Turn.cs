namespace Wavemend.Runtime.Sharing;

/// <summary>A work item while this process has it: what its handler and the <see cref="Dispatcher"/> tell each other.</summary>
/// <param name="crashes">How many workers died while they held it.</param>
internal sealed class Turn(WorkItem item, int generation, int crashes, TimeProvider clock)
{
    /// <summary>A shorter wait is not worth giving up a step for.</summary>
    private static readonly TimeSpan BriefWait = TimeSpan.FromSeconds(1);

    private readonly object gate = new();
    private readonly long began = clock.GetTimestamp();
    private TimeSpan waitedBefore, waitedInBatch;
    private long? waitingSince;
    private bool hasNews, isDisplaced;

    public WorkItem Item => item;

    public int Generation => generation;

    public int Crashes => crashes;

    /// <summary>Told how many calls of the item's model are worth running side by side here.</summary>
    public Action<int> ModelTakes { get; init; } = _ => { };

    /// <summary>Runs once the lease is gone, if the work ended well.</summary>
    public Action? Afterwards { get; set; }

    /// <summary>Whether a step is waiting for its accurate calls.</summary>
    public bool IsWaiting
    {
        get
        {
            lock (gate)
            {
                return waitingSince is not null;
            }
        }
    }

    /// <summary>How long it has waited for its present batch.</summary>
    public TimeSpan Waited
    {
        get
        {
            lock (gate)
            {
                return waitedInBatch + (waitingSince is { } since ? clock.GetElapsedTime(since) : default);
            }
        }
    }

    /// <summary>
    /// A step that gives way must later compute again what it has computed so far. So it does that once it has waited as long, which at
    /// worst doubles its time, or sooner for more urgent work.
    /// </summary>
    public bool GivesWayTo(WorkItem other)
    {
        lock (gate)
        {
            var computed = clock.GetElapsedTime(began) - waitedBefore - Waited;
            return IsWaiting && !isDisplaced && Waited > BriefWait && (Waited > computed || other.Rank.Priority > item.Rank.Priority);
        }
    }

    public void BeginBatch()
    {
        lock (gate)
        {
            (waitedBefore, waitedInBatch) = (waitedBefore + waitedInBatch, default);
        }
    }

    /// <summary>Looks until the answer is yes: at once when a call ends in this process, and otherwise ever less often.</summary>
    /// <returns>False if the step is to give way.</returns>
    public bool WaitUntil(Func<bool> isDone, CancellationToken cancellation)
    {
        using var onCancel = cancellation.Register(Wake);
        lock (gate)
        {
            waitingSince = clock.GetTimestamp();
        }

        try
        {
            while (!isDone())
            {
                lock (gate)
                {
                    cancellation.ThrowIfCancellationRequested();
                    if (isDisplaced)
                    {
                        return false;
                    }

                    _ = hasNews || Monitor.Wait(gate, (int)Math.Clamp(Waited.TotalMilliseconds / 50, 20, 2000));
                    hasNews = false;
                }
            }

            return true;
        }
        finally
        {
            lock (gate)
            {
                (waitedInBatch, waitingSince, isDisplaced) = (Waited, null, false);
            }
        }
    }

    public void Wake()
    {
        lock (gate)
        {
            hasNews = true;
            Monitor.PulseAll(gate);
        }
    }

    public void Displace()
    {
        lock (gate)
        {
            isDisplaced = IsWaiting;
            Wake();
        }
    }
}
