using System.Text;
using System.Text.Json.Serialization;
using Wavemend.Contracts.Candidates;

namespace Wavemend.Contracts.Records;

/// <summary>A candidate as it arrived, less its priority.</summary>
internal sealed record Submission(string Json, DateTimeOffset Accepted)
{
    public static readonly RecordFormat<Submission> Stored = new("submission", 1);

    /// <summary>That header of its message, for its result's.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Traceparent { get; init; }

    public Candidate ReadCandidate() => CandidateReader.Read(Encoding.UTF8.GetBytes(Json));
}

/// <summary>What a job fixes when it starts, whatever the workers' settings and models become later.</summary>
internal sealed record JobPin(string ApproximateVersion, string AccurateVersion, DateTimeOffset Deadline, int MaxCrashes)
{
    public static readonly RecordFormat<JobPin> Stored = new("pin", 1);

    /// <summary>With this, a process that makes no accurate call need not have that model. The first release did not store it.</summary>
    [System.Text.Json.Serialization.JsonIgnore(Condition = System.Text.Json.Serialization.JsonIgnoreCondition.WhenWritingNull)]
    public ModelDescription? Accurate { get; init; }
}

/// <summary>One fact that must not change, such as a segment's hash.</summary>
internal sealed record Note(string Text)
{
    public static readonly RecordFormat<Note> Stored = new("note", 1);
}
