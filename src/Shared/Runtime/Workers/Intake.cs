using Confluent.Kafka;
using Wavemend.Runtime.Kafka;
using Wavemend.Runtime.Monitoring;

namespace Wavemend.Runtime.Workers;

/// <summary>Polls a worker's consumer. It counts the messages that the broker dropped, and is unready while the broker refuses.</summary>
/// <param name="startOfUnread">Where reading should begin in a partition that was not read here yet. Null if that is unknown.</param>
internal sealed class Intake(
    Services services, IConsumer<Ignore, byte[]> consumer, WorkerHealth health, Func<TopicPartition, long?> startOfUnread)
{
    private static readonly TimeSpan AskAgainAfter = TimeSpan.FromSeconds(2);

    private readonly Dictionary<TopicPartition, long> nextOffsets = [];

    /// <summary>The topics that are refused, with an empty name for the group.</summary>
    private readonly HashSet<string> refused = [];

    private long? refusedSince;

    public long? NextOffset(TopicPartition partition) => nextOffsets.TryGetValue(partition, out var next) ? next : null;

    public void Expect(TopicPartition partition, long offset) => nextOffsets[partition] = offset;

    public void Forget(TopicPartition partition) => nextOffsets.Remove(partition);

    /// <summary>A message, or the news that a partition is read to its end, which may lie beyond a transaction's marker.</summary>
    /// <param name="isPaused">Whether the caller has paused the partitions.</param>
    public ConsumeResult<Ignore, byte[]>? Poll(TimeSpan patience, bool isPaused = false)
    {
        if (!isPaused && refusedSince is { } since && services.Clock.GetElapsedTime(since) > AskAgainAfter)
        {
            // librdkafka reports a refusal once, and an idle partition's end once. This has it report the end again, if it can read.
            refusedSince = services.Clock.GetTimestamp();
            Try(() => consumer.Pause(consumer.Assignment));
            Try(() => consumer.Resume(consumer.Assignment));
        }

        ConsumeResult<Ignore, byte[]>? record = null;
        Try(() => record = consumer.Consume(patience), ofReading: true);
        if (record is not null)
        {
            Accepted(record.Topic);
            Try(() => ReportSkipped(record.TopicPartition, record.Offset));
            nextOffsets[record.TopicPartition] = record.Offset + (record.IsPartitionEOF ? 0 : 1);
        }

        return record;
    }

    /// <summary>The group has taken this worker in.</summary>
    public void Joined() => Accepted(subject: "");

    /// <summary>librdkafka recovers from these by itself. At worst a message comes again.</summary>
    public void Try(Action operation) => Try(operation, ofReading: false);

    private void Try(Action operation, bool ofReading)
    {
        try
        {
            operation();
        }
        catch (KafkaException fault) when (!fault.Error.IsFatal)
        {
            services.Cluster.Log.Warn($"{fault.Error.Code}", fault.Error.Reason);
            if (ofReading && Cluster.IsRefusal(fault.Error))
            {
                var isOfGroup = fault.Error.Code == ErrorCode.GroupAuthorizationFailed;
                var topic = (isOfGroup ? null : (fault as ConsumeException)?.ConsumerRecord?.Topic) ?? "";
                refusedSince ??= services.Clock.GetTimestamp();
                refused.Add(topic);
                health.Report(
                    (this, topic), $"Kafka refuses to let it read {(topic == "" ? "in its group" : topic)}: {fault.Error.Reason}");
            }
        }
        catch (BrokerUnavailableException)
        {
            // The watch of the dependencies reports this.
        }
    }

    /// <summary>Nothing is read without the group's consent, so any reading ends the group's refusal too.</summary>
    private void Accepted(string subject)
    {
        foreach (var name in new[] { subject, "" }.Where(refused.Remove))
        {
            health.Report((this, name), trouble: null);
        }

        refusedSince = refused.Count == 0 ? null : refusedSince;
    }

    /// <summary>
    /// Transactions leave harmless holes between offsets. Messages were lost only if the log starts after the expected one.
    /// </summary>
    private void ReportSkipped(TopicPartition partition, long offset)
    {
        if (offset <= 0 || offset <= NextOffset(partition) || (NextOffset(partition) ?? startOfUnread(partition)) is not { } expected
            || offset <= expected)
        {
            return;
        }

        var known = consumer.GetWatermarkOffsets(partition).Low;
        var start = Math.Min(offset, known >= 0 ? known : consumer.QueryWatermarkOffsets(partition, Cluster.Patience).Low);
        if (start > expected)
        {
            services.Metrics.Skipped(Topic.All.First(topic => services.Cluster.NameOf(topic) == partition.Topic), start - expected);
            services.Log.Skipped(start - expected, partition.Topic, partition.Partition);
        }
    }
}
