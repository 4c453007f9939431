using System.Text;
using Microsoft.Extensions.Logging.Abstractions;
using Wavemend.Contracts;
using Wavemend.Contracts.Arrow;
using Wavemend.Contracts.Candidates;
using Wavemend.Contracts.Messages;
using Wavemend.Runtime.Configuration;
using Wavemend.Runtime.Kafka;
using Wavemend.Runtime.Kafka.Embedded;
using Wavemend.Runtime.Storage;

namespace Wavemend.Runtime.Clients;

/// <summary>A user's side of the pipeline. Unlike a worker, it gives up when the broker does not answer.</summary>
internal sealed class PipelineClient : IDisposable
{
    private static readonly TimeSpan HoldInterval = TimeSpan.FromMilliseconds(50);
    private static readonly TimeSpan LongHold = TimeSpan.FromSeconds(3);

    private readonly LagMeter lag;
    private readonly TimeProvider clock;
    private readonly Action<string> warn;

    /// <param name="needed">The topics that it will use, and so needs rights to. Null is all.</param>
    public PipelineClient(Settings settings, TimeProvider clock, Action<string> warn, IEnumerable<Topic>? needed = null)
    {
        Cluster = new Cluster(settings, NullLogger.Instance);
        lag = new LagMeter(Cluster);
        (this.clock, this.warn) = (clock, warn);
        try
        {
            Cluster.EnsureTopics(needed ?? Topic.All);
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    public Cluster Cluster { get; }

    /// <summary>The <c>traceparent</c> header of what it sends.</summary>
    public string? Traceparent { get; init; }

    public void Send(IEnumerable<Segment> segments, CancellationToken cancellation)
    {
        foreach (var segment in segments)
        {
            var value = Segment.Write(segment).ToBytes();
            Send(Topic.Segments, StoreKey.NameFor($"{segment.Observation}/{segment.Part}/{segment.Table.Sha256()}"), value, cancellation);
        }
    }

    public void Send(Candidate candidate, CancellationToken cancellation) => Send(
        Topic.Candidates,
        candidate.JobId(),
        candidate.ToJson() is { Length: <= Limits.CandidateBytes } json
            ? CandidateBatch.Write(Encoding.UTF8.GetString(json)).ToBytes()
            : throw new InvalidInputException(
                "candidate", $"it has over {Limits.CandidateBytes} bytes", "Shorten its options or noise table."),
        cancellation);

    /// <summary>On the embedded broker, waits until no partition is so far behind that this message could push out an unread one.</summary>
    public void Send(Topic topic, string key, byte[] value, CancellationToken cancellation)
    {
        // The spare message is room for a second sender.
        var mostUnread = Math.Max(0, EmbeddedBroker.PartitionBytes / (value.Length + ArrowDocument.FramingBytes) - 2);
        for (var held = TimeSpan.Zero; Cluster.IsEmbedded && lag.Measure(topic).Max() > mostUnread; held += HoldInterval)
        {
            if (held == LongHold)
            {
                warn("Waiting for Ingest to catch up: the embedded broker keeps only 5 MiB a partition.");
            }

            cancellation.WaitHandle.WaitOne(HoldInterval);
            cancellation.ThrowIfCancellationRequested();
        }

        Cluster.Send(topic, key, value, cancellation, Trace.Headers(Traceparent));
    }

    /// <summary>Sends a candidate and waits for its thinned result. A finished job's result comes again.</summary>
    /// <param name="meanwhile">Called several times a second.</param>
    public ResultMessage Run(Candidate candidate, CancellationToken cancellation, Action? meanwhile = null)
    {
        using var results = new TopicReader(Cluster, Topic.Results, fromStart: false);
        Send(candidate, cancellation);
        var job = candidate.JobId();
        while (true)
        {
            if (results.Next(cancellation) is { } message && TryRead(message, ResultMessage.Read) is { } result && result.Result.Job == job)
            {
                return result;
            }

            meanwhile?.Invoke();
        }
    }

    /// <summary>Everything that a topic holds, and if <paramref name="follow"/> is set, all that comes later.</summary>
    public IEnumerable<(Received Place, T Content)> Read<T>(Topic topic, ObjectReader<T> read, bool follow, CancellationToken cancellation)
        where T : class
    {
        using var reader = new TopicReader(Cluster, topic, fromStart: true);
        if (reader.Dropped > 0)
        {
            warn($"The broker no longer has the first {reader.Dropped} messages of {Cluster.NameOf(topic)}.");
        }

        foreach (var message in follow
            ? Enumerable.InfiniteSequence(0L, 1).Select(_ => reader.Next(cancellation))
            : reader.ReadToEnd(clock, cancellation))
        {
            if (message is not null && TryRead(message, read) is { } content)
            {
                yield return (message, content);
            }
        }
    }

    public void Dispose()
    {
        lag.Dispose();
        Cluster.Dispose();
    }

    private T? TryRead<T>(Received message, ObjectReader<T> read)
        where T : class
    {
        try
        {
            return read(message.Value);
        }
        catch (Exception fault) when (fault is InvalidInputException or NewerFormatException)
        {
            warn($"Skipped {Cluster.NameOf(message.Topic)}, partition {message.Partition}, offset {message.Offset}: {fault.Message}");
            return null;
        }
    }
}
