using System.Collections.Immutable;
using System.Text;
using Confluent.Kafka;
using Wavemend.Contracts.Arrow;
using Wavemend.Contracts.Messages;

namespace Wavemend.Runtime.Kafka;

/// <param name="Name">Without the deployment's prefix.</param>
/// <param name="Reader">The worker that consumes it, which also names its consumer group. Null if only users do.</param>
internal sealed record Topic(string Name, ArrowFormat Format, string? Reader)
{
    public static readonly Topic Segments = new("segments", Segment.Format, "ingest");
    public static readonly Topic Candidates = new("candidates", CandidateBatch.Format, "ingest");
    public static readonly Topic TrainingRequests = new("training-requests", StepMessage.RequestFormat, "trainer");
    public static readonly Topic Models = new("models", StepMessage.ModelFormat, "evaluator");
    public static readonly Topic Results = new("results", ResultMessage.Format, null);
    public static readonly Topic DeadLetters = new("dead-letters", DeadLetter.Format, null);

    public static IReadOnlyList<Topic> All { get; } = [Segments, Candidates, TrainingRequests, Models, Results, DeadLetters];

    /// <summary>
    /// Whether every worker of its kind reads all of it, and claims single messages. Otherwise they share out its partitions.
    /// </summary>
    public bool IsShared => this == TrainingRequests || this == Models;

    public static IEnumerable<Topic> ReadBy(string worker) => All.Where(topic => topic.Reader == worker);
}

/// <summary>A message, and its place on its topic.</summary>
internal sealed record Received(Topic Topic, int Partition, long Offset, byte[] Value)
{
    /// <summary>No header that Wavemend reads is longer.</summary>
    private const int HeaderBytes = 256;

    public DateTimeOffset Sent { get; init; }

    /// <summary>Wavemend's own, and <c>traceparent</c>.</summary>
    public IReadOnlyDictionary<string, string> Headers { get; init; } = ImmutableDictionary<string, string>.Empty;

    public static Received From(Topic topic, ConsumeResult<Ignore, byte[]> record)
    {
        var headers = new Dictionary<string, string>();
        foreach (var header in record.Message.Headers ?? [])
        {
            if ((header.Key == Trace.Header || header.Key.StartsWith("wavemend-", StringComparison.Ordinal))
                && header.GetValueBytes() is { Length: <= HeaderBytes } text)
            {
                headers[header.Key] = Encoding.UTF8.GetString(text);
            }
        }

        // The sender chooses the time stamp.
        var sent = Math.Clamp(record.Message.Timestamp.UnixTimestampMs, 0, DateTimeOffset.MaxValue.ToUnixTimeMilliseconds());
        return new(topic, record.Partition, record.Offset, record.Message.Value ?? [])
        {
            Sent = DateTimeOffset.FromUnixTimeMilliseconds(sent),
            Headers = headers,
        };
    }
}
