using System.Collections.Concurrent;

namespace Wavemend.Runtime.Monitoring;

/// <summary>What the probes ask of one worker. Any thread may use it.</summary>
internal sealed class WorkerHealth(string name, TimeProvider time)
{
    /// <summary>The loop turns several times a second whatever its job does, and waits a minute at most for work to stop.</summary>
    private static readonly TimeSpan StuckAfter = TimeSpan.FromMinutes(2);

    private readonly ConcurrentDictionary<object, string> troubles = new();
    private long lastTurn;

    public string Name => name;

    /// <summary>A worker that still waits for its first answer from the broker is not stuck.</summary>
    public bool IsStuck => Volatile.Read(ref lastTurn) is not 0 and var turn && time.GetElapsedTime(turn) > StuckAfter;

    /// <summary>Why the worker is not ready. Empty if it is.</summary>
    public IEnumerable<string> Troubles =>
        Volatile.Read(ref lastTurn) == 0 ? ["it has not reached the broker yet"] : troubles.Values.Distinct();

    public void LoopTurned() => Volatile.Write(ref lastTurn, time.GetTimestamp());

    /// <summary>Records one observer's trouble, or with null its end.</summary>
    public void Report(object observer, string? trouble)
    {
        if (trouble is null)
        {
            troubles.TryRemove(observer, out _);
        }
        else
        {
            troubles[observer] = trouble;
        }
    }
}
