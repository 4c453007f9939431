using Confluent.Kafka;

namespace Wavemend.Runtime.Kafka;

/// <summary>Reads all partitions of a topic for a user. It joins no group and commits nothing.</summary>
internal sealed class TopicReader : IDisposable
{
    private static readonly TimeSpan PollInterval = TimeSpan.FromMilliseconds(100);

    private readonly Cluster cluster;
    private readonly Topic topic;
    private readonly IConsumer<Ignore, byte[]> consumer;
    private readonly Dictionary<TopicPartition, WatermarkOffsets> kept;

    /// <param name="fromStart">False reads only what is sent from now on.</param>
    public TopicReader(Cluster cluster, Topic topic, bool fromStart)
    {
        (this.cluster, this.topic) = (cluster, topic);
        var partitions = cluster.PartitionsOf(topic);
        consumer = cluster.NewConsumer("reader");
        kept = partitions.ToDictionary(place => place, place => cluster.Ask(() => consumer.QueryWatermarkOffsets(place, Cluster.Patience)));
        consumer.Assign(kept.Select(range => new TopicPartitionOffset(range.Key, fromStart ? Offset.Beginning : range.Value.High)));
    }

    /// <summary>How many of the topic's earliest messages the broker no longer has.</summary>
    public long Dropped => kept.Values.Sum(range => range.Low.Value);

    /// <summary>The messages that were there when the reader was made, and any that come meanwhile.</summary>
    public IEnumerable<Received> ReadToEnd(TimeProvider clock, CancellationToken cancellation)
    {
        var unread = kept.Where(range => range.Value.High > range.Value.Low).Select(range => range.Key).ToList();
        var lastNews = clock.GetTimestamp();
        while (unread.Count > 0)
        {
            if (Next(cancellation) is { } message)
            {
                yield return message;
                lastNews = clock.GetTimestamp();
            }
            else if (clock.GetElapsedTime(lastNews) > 3 * Cluster.Patience)
            {
                throw new BrokerUnavailableException($"Kafka stopped before the end of {cluster.NameOf(topic)}.");
            }

            unread.RemoveAll(partition => consumer.Position(partition) >= kept[partition].High);
        }
    }

    public void Dispose() => consumer.Dispose();

    /// <summary>The next message, or null if none comes within a moment.</summary>
    public Received? Next(CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        return cluster.Ask(Poll, $"reading {cluster.NameOf(topic)}") is { Message: not null } record ? Received.From(topic, record) : null;
    }

    private ConsumeResult<Ignore, byte[]>? Poll()
    {
        try
        {
            return consumer.Consume(PollInterval);
        }
        catch (ConsumeException fault) when (fault.Error.Code == ErrorCode.GroupAuthorizationFailed)
        {
            // The client insists on a group and asks for its coordinator, which a reader has no use for.
            return null;
        }
    }
}
