using Wavemend.Contracts.Arrow;
using Wavemend.Runtime.Kafka;

namespace Wavemend.Runtime.Sharing;

/// <summary>The messages that this worker has read, and has not yet seen claimed or done. Any thread may use it.</summary>
internal sealed class Backlog
{
    /// <summary>Reading stops here, so priority orders only what fits: some 100,000 messages.</summary>
    private const long MostBytes = 100_000_000;

    private readonly object gate = new();

    /// <summary>Null stands for a message in a newer format, which stays for an upgraded worker.</summary>
    private readonly Dictionary<(int Partition, long Offset), WorkItem?> messages = [];

    private long bytes;
    private bool hasNews, isCaughtUp;

    public bool IsFull => Interlocked.Read(ref bytes) > MostBytes;

    public bool HasNewerFormat
    {
        get
        {
            lock (gate)
            {
                return messages.ContainsValue(null);
            }
        }
    }

    public List<WorkItem> Items()
    {
        lock (gate)
        {
            return isCaughtUp ? [.. messages.Values.OfType<WorkItem>()] : [];
        }
    }

    /// <summary>Until now it shows nothing, or a new worker would take the first message that it reads and not the most urgent.</summary>
    public void CaughtUp()
    {
        lock (gate)
        {
            isCaughtUp = true;
            Wake();
        }
    }

    public void Add(Received message)
    {
        WorkItem? item;
        try
        {
            item = new(message);
        }
        catch (NewerFormatException)
        {
            item = null;
        }

        lock (gate)
        {
            // A broker that came back empty gives the same places again.
            Forget((message.Partition, message.Offset));
            messages[(message.Partition, message.Offset)] = item;
            bytes += item?.Message.Value.Length ?? 0;
            Wake();
        }
    }

    public void Remove(WorkItem item)
    {
        lock (gate)
        {
            if (messages.GetValueOrDefault((item.Message.Partition, item.Message.Offset)) == item)
            {
                Forget((item.Message.Partition, item.Message.Offset));
            }
        }
    }

    /// <summary>Forgets what other workers have committed.</summary>
    /// <returns>For each partition that has a message left, the first offset.</returns>
    public Dictionary<int, long> DropBefore(IReadOnlyDictionary<int, long> committed)
    {
        lock (gate)
        {
            messages.Keys.Where(place => place.Offset < committed.GetValueOrDefault(place.Partition)).ToList().ForEach(Forget);
            return messages.Keys.GroupBy(place => place.Partition).ToDictionary(places => places.Key, places => places.Min(p => p.Offset));
        }
    }

    /// <summary>Ends a <see cref="Wait"/>, or the next one.</summary>
    public void Wake()
    {
        lock (gate)
        {
            hasNews = true;
            Monitor.PulseAll(gate);
        }
    }

    public void Wait(TimeSpan patience)
    {
        lock (gate)
        {
            _ = hasNews || Monitor.Wait(gate, patience);
            hasNews = false;
        }
    }

    private void Forget((int Partition, long Offset) place)
    {
        if (messages.Remove(place, out var item))
        {
            bytes -= item?.Message.Value.Length ?? 0;
        }
    }
}
