using Wavemend.Runtime.Kafka;
using Wavemend.Runtime.Sharing;
using Wavemend.Runtime.Steps;

namespace Wavemend.Runtime.Monitoring;

/// <summary>What one sweep found of the open jobs and their work.</summary>
internal sealed class Survey(DateTimeOffset time)
{
    private readonly List<(JobStage Stage, DateTimeOffset Accepted)> jobs = [];
    private readonly List<OpenWork> work = [];

    public DateTimeOffset Time => time;

    public void Add(JobStage stage, DateTimeOffset accepted) => jobs.Add((stage, accepted));

    public void Add(OpenWork open) => work.Add(open);

    public (int Count, double OldestSeconds) JobsAt(JobStage stage)
    {
        var found = jobs.FindAll(job => job.Stage == stage);
        return (found.Count, SecondsSince(found.Min(job => (DateTimeOffset?)job.Accepted)));
    }

    public (int Waiting, int Running, double LongestWaitSeconds) WorkOn(Topic topic)
    {
        var found = work.FindAll(one => one.Topic == topic);
        return (found.Sum(one => one.Waiting), found.Sum(one => one.Held.Count), SecondsSince(found.Min(one => one.WaitsSince)));
    }

    private double SecondsSince(DateTimeOffset? then) => Math.Max(0, (time - then)?.TotalSeconds ?? 0);
}
