using System.Text.Json.Serialization;
using Wavemend.Cli.Results;
using Wavemend.Contracts.Arrow;
using Wavemend.Contracts.Messages;
using Wavemend.Ingest.Observations;
using Wavemend.Runtime.Steps;
using Wavemend.Runtime.Storage;

namespace Wavemend.Cli.Operations;

/// <summary>One job as an operator sees it.</summary>
/// <param name="Stage">waiting, training or evaluating; the verdict of a finished job; or unknown.</param>
/// <param name="Detail">What an open job waits for, or the reason of a verdict.</param>
internal sealed record JobStatus(string Job, string? Id, string Stage, int Iterations, int AccurateCalls, string Detail)
{
    private const string Unknown = "unknown";

    [JsonIgnore]
    public string Summary => Stage == Unknown ? Detail : $"{Stage}: {Detail}";

    public static JobStatus Of(IStore store, string id)
    {
        var job = new StoredJob(store, id);
        try
        {
            return store.Find(job.Result, ResultMessage.Read)?.Result is { } result
                ? new(id, result.Id, Wording.Name(result.Verdict), result.Iterations, result.AccurateCalls, result.Reason)
                : store.Contains(job.Candidate) ? OfOpen(store, job)
                : new(id, null, Unknown, 0, 0, "Ingest has not accepted this job");
        }
        catch (Exception fault) when (fault is CorruptObjectException or NewerFormatException or InvalidInputException)
        {
            return new(id, null, Unknown, 0, 0, fault.Message);
        }
    }

    private static JobStatus OfOpen(IStore store, StoredJob job)
    {
        var (candidate, progress) = (job.ReadSubmission().ReadCandidate(), job.ReadProgress());
        var detail = progress.Stage switch
        {
            JobStage.Waiting => new JobInput(store, candidate).Missing ?? "for Ingest to assemble its data",
            JobStage.Training => $"iteration {progress.Iteration + 1} is with a Trainer or in its queue",
            _ => $"iteration {progress.Iteration + 1} is with an Evaluator or in its queue",
        };
        return new(
            job.Id, candidate.Id, progress.Stage.ToString().ToLowerInvariant(), progress.TrainedIterations, progress.AccurateCalls, detail);
    }
}
