using System.Text.Json.Serialization;
using Wavemend.Cli.Results;
using Wavemend.Contracts.Arrow;
using Wavemend.Contracts.Candidates;
using Wavemend.Contracts.Messages;
using Wavemend.Ingest.Observations;
using Wavemend.Runtime.Kafka;
using Wavemend.Runtime.Sharing;
using Wavemend.Runtime.Steps;
using Wavemend.Runtime.Storage;

namespace Wavemend.Cli.Operations;

/// <summary>A step or call that a worker holds.</summary>
/// <param name="LastSeen">When the worker last renewed its lease.</param>
internal sealed record RunningWork(string Work, string Worker, DateTimeOffset Since, DateTimeOffset LastSeen);

/// <summary>One job as an operator sees it.</summary>
/// <param name="Stage">waiting, training or evaluating; the verdict of a finished job; or unknown.</param>
/// <param name="Detail">What an open job waits for, or the reason of a verdict.</param>
internal sealed record JobStatus(string Job, string? Id, string Stage, int Iterations, int AccurateCalls, string Detail)
{
    private const string Unknown = "unknown";

    public string? Observation { get; init; }

    public double[]? WindowS { get; init; }

    public IReadOnlyDictionary<string, string>? Labels { get; init; }

    /// <summary>This and all below are given for an open job.</summary>
    public DateTimeOffset? Accepted { get; init; }

    public int? Priority { get; init; }

    public IReadOnlyList<RunningWork> Running { get; init; } = [];

    /// <summary>How many of its steps or calls wait for a worker.</summary>
    public int Queued { get; init; }

    /// <summary>Since when the oldest of those has waited.</summary>
    public DateTimeOffset? QueuedSince { get; init; }

    /// <summary>When its present batch of calls will be made, at the pace so far.</summary>
    public DateTimeOffset? BatchDue { get; init; }

    [JsonIgnore]
    public string Summary => Stage == Unknown ? Detail : $"{Stage}: {Detail}";

    /// <param name="holdings">Every job's leases, if the caller has them.</param>
    public static JobStatus Of(IStore store, string id, ILookup<string?, Holding>? holdings = null)
    {
        var job = new StoredJob(store, id);
        try
        {
            if (store.Find(job.Result, ResultMessage.Read)?.Result is { } result)
            {
                var ended =
                    new JobStatus(id, result.Id, Wording.Name(result.Verdict), result.Iterations, result.AccurateCalls, result.Reason);
                return result.Observation is null
                    ? ended.Naming(job.FindCandidate()) with { Labels = result.Labels }
                    : ended with { Observation = result.Observation, WindowS = result.WindowS, Labels = result.Labels };
            }

            return store.Contains(job.Candidate)
                ? OfOpen(store, job, (holdings ?? OpenWork.Holdings(store))[id])
                : new(id, null, Unknown, 0, 0, "Ingest has not accepted this job");
        }
        catch (Exception fault) when (fault is CorruptObjectException or NewerFormatException or InvalidInputException)
        {
            return new(id, null, Unknown, 0, 0, fault.Message);
        }
    }

    /// <summary>An observation and its window, in a few words.</summary>
    public static string DataInWords(string? observation, double[]? windowSeconds) =>
        windowSeconds is [var start, var duration] ? $"{observation} [{start} s + {duration} s]" : observation ?? "-";

    private static JobStatus OfOpen(IStore store, StoredJob job, IEnumerable<Holding> holdings)
    {
        var (submission, progress) = (job.ReadSubmission(), job.ReadProgress());
        var (candidate, stage) = (submission.ReadCandidate(), progress.Stage.ToString().ToLowerInvariant());
        var status = new JobStatus(job.Id, candidate.Id, stage, progress.TrainedIterations, progress.AccurateCalls, "")
        {
            Accepted = submission.Accepted,
            Priority = job.ReadRank()?.Priority ?? 0,
        }.Naming(candidate);
        if (progress.Stage == JobStage.Waiting)
        {
            return status with { Detail = new JobInput(store, candidate).Missing ?? "for Ingest to assemble its data" };
        }

        var (open, made) = (OpenWork.Of(progress, holdings), progress.MadeInBatch);
        var asked = progress.OpenCalls.Min(call => (DateTimeOffset?)call.Asked);
        var doing = open.StepWaits ? $"waits for {(open.Topic == Topic.Models ? "an Evaluator" : "a Trainer")}"
            : open.Held is [{ Item.IsStep: true } step] ? $"is with {step.Worker}"
            : $"has {open.Held.Count} calls running and {open.Waiting} waiting";
        return status with
        {
            Detail = $"iteration {progress.Iteration + 1} {doing}",
            Running = [.. open.Held.Select(one =>
                new RunningWork($"{one.Item}", one.Worker, one.Lease.Claim.Written, one.Lease.Newest.Written))],
            Queued = open.Waiting,
            QueuedSince = open.WaitsSince,
            BatchDue = made.Count == 0 ? null : made.Max() + (made.Max() - asked) * progress.OpenCalls.Count / made.Count,
        };
    }

    private JobStatus Naming(Candidate? candidate) => this with
    {
        Observation = candidate?.Observation,
        WindowS = candidate?.Window is { } window ? [window.StartSeconds, window.DurationSeconds] : null,
        Labels = candidate?.Labels is { Count: > 0 } labels ? labels : null,
    };
}
