using Confluent.Kafka;
using Wavemend.Runtime.Kafka;
using Wavemend.Runtime.Monitoring;
using Wavemend.Runtime.Workers;

namespace Wavemend.Runtime.Sharing;

/// <summary>
/// Reads every partition of a topic into the backlog, as all workers of its kind do. None is a member of their group, so there is no
/// rebalance. The group only keeps the offsets before which every message is claimed or done, and any worker may move them on.
/// </summary>
internal sealed class SharedTopic : IDisposable
{
    private static readonly TimeSpan PollTime = TimeSpan.FromMilliseconds(100);
    private static readonly TimeSpan BusyInterval = TimeSpan.FromMilliseconds(250), QuietInterval = TimeSpan.FromSeconds(5);

    /// <summary>Short, since nothing is read meanwhile.</summary>
    private static readonly TimeSpan CommitPatience = TimeSpan.FromSeconds(2);

    private readonly Services services;
    private readonly Topic topic;
    private readonly Backlog backlog;
    private readonly WorkerHealth health;
    private readonly IConsumer<Ignore, byte[]> consumer;
    private readonly Intake intake;
    private readonly List<TopicPartition> partitions = [];

    /// <summary>The partitions that have been read to their end. Null once that no longer matters.</summary>
    private HashSet<int>? ended = [];

    private long lastCommit, lastSurvey;
    private bool isBehind;

    public SharedTopic(Services services, Topic topic, Backlog backlog, WorkerHealth health)
    {
        (this.services, this.topic, this.backlog, this.health) = (services, topic, backlog, health);
        consumer = services.Cluster.NewConsumer(topic.Reader!, isMember: false);

        // Without an offset there is no telling what was read: a group's offsets expire, and the sweep restores what is lost.
        intake = new(services, consumer, health, startOfUnread: _ => null);
    }

    /// <summary>Reads for a moment, and commits if that is due.</summary>
    public void Attend()
    {
        if (partitions.Count == 0 || services.Clock.GetElapsedTime(lastSurvey) > QuietInterval)
        {
            // A partition that has no leader must not hold up the others.
            CatchUp(partitions.Count > 0);
            (lastSurvey, isBehind) = (services.Clock.GetTimestamp(), true);
            intake.Try(AssignNewPartitions);
        }

        if (backlog.IsFull)
        {
            Thread.Sleep(PollTime);
        }
        else if (intake.Poll(PollTime) is { } record)
        {
            isBehind = true;
            if (record.IsPartitionEOF)
            {
                CatchUp(ended?.Add(record.Partition) == true && ended.Count == partitions.Count);
            }
            else
            {
                backlog.Add(Received.From(topic, record));
            }
        }

        if (isBehind && services.Clock.GetElapsedTime(lastCommit) > BusyInterval)
        {
            intake.Try(Commit);
            lastCommit = services.Clock.GetTimestamp();
            health.Report(this, backlog.HasNewerFormat ? Persistence.AwaitsUpgrade : null);
        }
    }

    /// <summary>Commits once more. It may block for as long as the broker is away.</summary>
    public void Dispose()
    {
        intake.Try(Commit);
        consumer.Dispose();
    }

    private void CatchUp(bool isDue)
    {
        if (isDue && ended is not null)
        {
            ended = null;
            backlog.CaughtUp();
        }
    }

    private void AssignNewPartitions()
    {
        if (services.Cluster.PartitionsOf(topic).Except(partitions).ToList() is [_, ..] added)
        {
            var committed = consumer.Committed(added, Cluster.Patience);
            committed.Where(place => place.Offset >= 0).ToList().ForEach(place => intake.Expect(place.TopicPartition, place.Offset));
            consumer.IncrementalAssign(
                committed.Select(place => place.Offset >= 0 ? place : new TopicPartitionOffset(place.TopicPartition, Offset.Beginning)));
            partitions.AddRange(added);
        }
    }

    /// <summary>Two workers may race, and move an offset back a little. What lies between is then seen to be done once more.</summary>
    private void Commit()
    {
        if (partitions.Count == 0)
        {
            return;
        }

        var committed = consumer.Committed(partitions, CommitPatience)
            .Where(IsSound)
            .ToDictionary(place => place.Partition.Value, place => place.Offset.Value);
        var firstLeft = backlog.DropBefore(committed);
        var reached = (
            from partition in partitions
            where intake.NextOffset(partition) is not null
            let offset = Math.Min(intake.NextOffset(partition)!.Value, firstLeft.GetValueOrDefault(partition.Partition, long.MaxValue))
            where offset > committed.GetValueOrDefault(partition.Partition, -1)
            select new TopicPartitionOffset(partition, offset)).ToList();
        isBehind = firstLeft.Count > 0;
        try
        {
            if (reached.Count > 0)
            {
                consumer.Commit(reached);
            }
        }
        catch (KafkaException fault)
            when (fault.Error.Code is ErrorCode.UnknownMemberId or ErrorCode.IllegalGeneration or ErrorCode.RebalanceInProgress)
        {
            // Workers of the first release are members of the group. It takes commits from them alone until they have left.
        }
    }

    /// <summary>An offset beyond the log's end is from before the broker came back empty, and must hide no new message.</summary>
    private bool IsSound(TopicPartitionOffset place) => place.Offset >= 0
        && (place.Offset <= intake.NextOffset(place.TopicPartition)
            || place.Offset <= consumer.QueryWatermarkOffsets(place.TopicPartition, CommitPatience).High);
}
