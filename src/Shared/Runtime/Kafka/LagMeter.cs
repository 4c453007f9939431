using Confluent.Kafka;

namespace Wavemend.Runtime.Kafka;

/// <summary>Counts the messages of a topic that its workers have not finished, without joining their group.</summary>
internal sealed class LagMeter(Cluster cluster) : IDisposable
{
    private readonly Dictionary<string, IConsumer<Ignore, byte[]>> observers = [];
    private readonly Lock gate = new();

    /// <summary>One count for each partition.</summary>
    public long[] Measure(Topic topic)
    {
        lock (gate)
        {
            var observer = observers.GetValueOrDefault(topic.Reader!) ?? (observers[topic.Reader!] = cluster.NewConsumer(topic.Reader!));
            return cluster.Ask(() =>
            {
                observer.Consume(TimeSpan.Zero); // drains librdkafka's queue of log and error events
                return observer.Committed(cluster.PartitionsOf(topic), Cluster.Patience).Select(committed =>
                {
                    var kept = observer.QueryWatermarkOffsets(committed.TopicPartition, Cluster.Patience);
                    return Math.Max(0, kept.High - Math.Max(committed.Offset, kept.Low));
                }).ToArray();
            });
        }
    }

    public void Dispose()
    {
        lock (gate)
        {
            observers.Values.ToList().ForEach(observer => observer.Dispose());
        }
    }
}
