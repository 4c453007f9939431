using Confluent.Kafka;
using Wavemend.Runtime.Kafka;
using Wavemend.Runtime.Monitoring;

namespace Wavemend.Runtime.Workers;

/// <summary>A worker's membership of its consumer group. Only the loop's thread uses it.</summary>
internal sealed class Subscription : IDisposable
{
    private const string NotJoined = "it has not joined its consumer group. If that lasts, check the group's ACL and kafka.group.protocol";

    private readonly Services services;
    private readonly WorkerHealth health;
    private readonly Dictionary<string, Topic> topics;
    private readonly IConsumer<Ignore, byte[]> consumer;
    private readonly Intake intake;
    private readonly HashSet<TopicPartition> paused = [];

    /// <summary>What came during other work, from a partition that was gained after the others were paused.</summary>
    private readonly List<ConsumeResult<Ignore, byte[]>> held = [];

    private bool hasJoined;

    /// <param name="revoking">Told which messages are about to belong to another worker. They can be committed until it returns.</param>
    public Subscription(Services services, WorkerHealth health, Action<Predicate<Received>> revoking)
    {
        (this.services, this.health) = (services, health);
        topics = Topic.ReadBy(health.Name).ToDictionary(services.Cluster.NameOf);
        health.Report(this, NotJoined);
        consumer = services.Cluster.NewConsumer(health.Name, isMember: true, builder => builder
            .SetPartitionsAssignedHandler((_, gained) => services.Log.Rebalanced(health.Name, "gains", gained.Count))
            .SetPartitionsRevokedHandler((_, revoked) =>
            {
                var partitions = revoked.ConvertAll(place => place.TopicPartition);
                services.Log.Rebalanced(health.Name, "loses", partitions.Count);
                held.RemoveAll(record => partitions.Contains(record.TopicPartition));
                partitions.ForEach(intake!.Forget);
                revoking(message => partitions.Contains(PartitionOf(message)));
            }));

        // A group that always has a member keeps its offsets, so one that has none has read nothing.
        intake = new(services, consumer, health, partition => Math.Max(0, consumer.Committed([partition], Cluster.Patience)[0].Offset));
        consumer.Subscribe(topics.Keys);
    }

    /// <summary>The next message, or null if none comes in time. All that came before must have been dealt with.</summary>
    public Received? Next(TimeSpan patience)
    {
        var record = held.FirstOrDefault();
        if (record is not null)
        {
            held.RemoveAt(0);
        }
        else
        {
            if (paused.Count > 0)
            {
                // librdkafka remembers a pause across rebalances, so partitions that were revoked meanwhile are resumed too.
                intake.Try(() => consumer.Resume(paused));
                paused.Clear();
            }

            record = intake.Poll(patience);
            if (!hasJoined && (hasJoined = Librdkafka.HasJoined(consumer)))
            {
                health.Report(this, trouble: null);
                intake.Joined();
            }
        }

        if (record is { IsPartitionEOF: true })
        {
            // A transaction's marker is no message, and would count as lag for ever.
            intake.Try(() => consumer.StoreOffset(new TopicPartitionOffset(record.TopicPartition, record.Offset)));
        }

        return record?.Message is null ? null : Received.From(topics[record.Topic], record);
    }

    /// <summary>Stays in the group during long work, and takes no more.</summary>
    public void KeepAlive()
    {
        if (consumer.Assignment.Except(paused).ToList() is [_, ..] running)
        {
            intake.Try(() => consumer.Pause(running));
            paused.UnionWith(running);
        }

        if (intake.Poll(TimeSpan.Zero, isPaused: true) is { } record)
        {
            held.Add(record);
        }
    }

    /// <summary>librdkafka sends the commit in the background, and at the latest when the partition is given up.</summary>
    public void Commit(Received message) =>
        intake.Try(() => consumer.StoreOffset(new TopicPartitionOffset(PartitionOf(message), message.Offset + 1)));

    /// <summary>Commits and leaves the group. It may block for as long as the broker is away.</summary>
    public void Dispose()
    {
        intake.Try(consumer.Close);
        consumer.Dispose();
    }

    private TopicPartition PartitionOf(Received message) => new(services.Cluster.NameOf(message.Topic), message.Partition);
}
