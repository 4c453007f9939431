using Confluent.Kafka;
using Microsoft.Extensions.Logging;
using Wavemend.Runtime.Kafka;
using Wavemend.Runtime.Monitoring;

namespace Wavemend.Runtime.Workers;

/// <summary>A worker's membership of its consumer group. Only the loop's thread uses it.</summary>
internal sealed class Subscription : IDisposable
{
    private readonly Services services;
    private readonly Dictionary<string, Topic> topics;
    private readonly IConsumer<Ignore, byte[]> consumer;
    private readonly HashSet<TopicPartition> paused = [];
    private readonly Dictionary<TopicPartition, long> nextOffsets = [];

    /// <summary>Messages that came during other work, from a partition that was gained after the others were paused.</summary>
    private readonly List<Received> held = [];

    private string? lastError;

    /// <param name="revoking">Told which messages are about to belong to another worker. They can be committed until it returns.</param>
    public Subscription(Services services, string worker, Action<Predicate<Received>> revoking)
    {
        this.services = services;
        topics = Topic.ReadBy(worker).ToDictionary(services.Cluster.NameOf);
        consumer = services.Cluster.NewConsumer(worker, builder => builder.SetPartitionsRevokedHandler((_, revoked) =>
        {
            var partitions = revoked.ConvertAll(place => place.TopicPartition);
            held.RemoveAll(IsRevoked);
            partitions.ForEach(partition => nextOffsets.Remove(partition));
            revoking(IsRevoked);

            bool IsRevoked(Received message) => partitions.Contains(PartitionOf(message));
        }));
        consumer.Subscribe(topics.Keys);
    }

    /// <summary>The next message, or null if none comes in time.</summary>
    public Received? Next(TimeSpan patience)
    {
        if (held is [var first, ..])
        {
            held.RemoveAt(0);
            return first;
        }

        if (paused.Count > 0)
        {
            // librdkafka remembers a pause across rebalances, so partitions that were revoked meanwhile are resumed too.
            Try(() => consumer.Resume(paused));
            paused.Clear();
        }

        return Poll(patience);
    }

    /// <summary>Stays in the group during long work, and takes no more.</summary>
    public void KeepAlive()
    {
        if (consumer.Assignment.Except(paused).ToList() is [_, ..] running)
        {
            Try(() => consumer.Pause(running));
            paused.UnionWith(running);
        }

        if (Poll(TimeSpan.Zero) is { } message)
        {
            held.Add(message);
        }
    }

    /// <summary>librdkafka sends the commit in the background, and at the latest when the partition is given up.</summary>
    public void Commit(Received message) =>
        Try(() => consumer.StoreOffset(new TopicPartitionOffset(PartitionOf(message), message.Offset + 1)));

    /// <summary>Commits and leaves the group. It may block for as long as the broker is away.</summary>
    public void Dispose()
    {
        Try(consumer.Close);
        consumer.Dispose();
    }

    private TopicPartition PartitionOf(Received message) => new(services.Cluster.NameOf(message.Topic), message.Partition);

    private Received? Poll(TimeSpan patience)
    {
        ConsumeResult<Ignore, byte[]>? record = null;
        Try(() => record = consumer.Consume(patience));
        if (record?.Message is null)
        {
            return null;
        }

        Try(() => ReportSkipped(record.TopicPartition, record.Offset));
        nextOffsets[record.TopicPartition] = record.Offset + 1;
        return new(topics[record.Topic], record.Partition, record.Offset, record.Message.Value ?? []);
    }

    /// <summary>
    /// Transactions leave harmless holes between offsets. Messages were lost only if the log starts after the expected one.
    /// </summary>
    private void ReportSkipped(TopicPartition partition, long offset)
    {
        var start = Math.Min(offset, consumer.GetWatermarkOffsets(partition).Low);
        if (start <= 0)
        {
            return;
        }

        var expected = nextOffsets.TryGetValue(partition, out var next)
            ? next
            : Math.Max(0, consumer.Committed([partition], Cluster.Patience)[0].Offset);
        if (start > expected)
        {
            services.Metrics.Skipped(topics[partition.Topic], start - expected);
            services.Log.Skipped(start - expected, partition.Topic, partition.Partition);
        }
    }

    /// <summary>librdkafka recovers from these by itself. At worst a message comes again.</summary>
    private void Try(Action operation)
    {
        try
        {
            operation();
        }
        catch (KafkaException fault) when (!fault.Error.IsFatal)
        {
            if (lastError != fault.Error.Reason)
            {
                services.Log.Librdkafka(LogLevel.Warning, lastError = fault.Error.Reason);
            }
        }
    }
}
