using Confluent.Kafka;

namespace Wavemend.Runtime.Kafka;

/// <summary>How far a group has come in one partition.</summary>
/// <param name="Taken">The offset before which nothing waits.</param>
internal readonly record struct PartitionPlace(long Taken, long End)
{
    public long Lag => Math.Max(0, End - Taken);
}

/// <summary>Counts the messages of a topic that its workers have not taken, without joining their group.</summary>
internal sealed class LagMeter(Cluster cluster) : IDisposable
{
    private readonly Dictionary<string, IConsumer<Ignore, byte[]>> observers = [];
    private readonly Lock gate = new();

    /// <summary>One count for each partition.</summary>
    public long[] Measure(Topic topic) => Array.ConvertAll(Places(topic), place => place.Lag);

    public PartitionPlace[] Places(Topic topic) => Observe(topic, (observer, committed) => committed.Select(place =>
    {
        var kept = observer.QueryWatermarkOffsets(place.TopicPartition, Cluster.Patience);
        return new PartitionPlace(Math.Max(place.Offset, kept.Low), kept.High);
    }).ToArray());

    /// <summary>Commits a group's offsets again as they are, or the log's start where it has none, so that they do not expire.</summary>
    public void TryRenewOffsets(Topic topic)
    {
        try
        {
            Observe(topic, (observer, committed) =>
            {
                observer.Commit(committed.ConvertAll(place => place.Offset >= 0
                    ? place
                    : new(place.TopicPartition, observer.QueryWatermarkOffsets(place.TopicPartition, Cluster.Patience).Low)));
                return 0;
            });
        }
        catch (BrokerUnavailableException)
        {
            // A group with members refuses, and keeps its offsets anyway. Otherwise the next time will do.
        }
    }

    public void Dispose()
    {
        lock (gate)
        {
            observers.Values.ToList().ForEach(observer => observer.Dispose());
        }
    }

    private T Observe<T>(Topic topic, Func<IConsumer<Ignore, byte[]>, List<TopicPartitionOffset>, T> look)
    {
        lock (gate)
        {
            var observer = observers.GetValueOrDefault(topic.Reader!) ?? (observers[topic.Reader!] = cluster.NewConsumer(topic.Reader!));
            return cluster.Ask(
                () =>
                {
                    observer.Consume(TimeSpan.Zero); // drains librdkafka's queue of log and error events
                    return look(observer, observer.Committed(cluster.PartitionsOf(topic), Cluster.Patience));
                },
                $"the offsets of the group {cluster.GroupOf(topic.Reader!)}");
        }
    }
}
