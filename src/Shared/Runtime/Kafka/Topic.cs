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

    public static IEnumerable<Topic> ReadBy(string worker) => All.Where(topic => topic.Reader == worker);
}

/// <summary>A message, and its place on its topic.</summary>
internal sealed record Received(Topic Topic, int Partition, long Offset, byte[] Value);
