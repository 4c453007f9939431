using Wavemend.Contracts.Candidates;
using Wavemend.Contracts.Messages;
using Wavemend.Contracts.Results;
using Wavemend.Runtime.Storage;

namespace Wavemend.Runtime.Steps;

/// <summary>Results for jobs that end outside the science: by a fault, a timeout or an operator.</summary>
internal static class JobEnding
{
    /// <summary>Says as much about the job as the store still can.</summary>
    public static ResultMessage Failure(this StoredJob job, string reason)
    {
        var (candidate, progress) = (job.FindCandidate(), job.ReadProgress());
        var provenance = new Provenance { Recipe = candidate?.Recipe, Seed = candidate?.Seed };
        return new(
            JobResult.Failed(candidate?.Id ?? job.Id, job.Id, reason, provenance, progress.AccurateCalls, progress.TrainedIterations)
                .For(candidate),
            [],
            []);
    }

    /// <summary>Null if the record is missing or damaged.</summary>
    public static Candidate? FindCandidate(this StoredJob job)
    {
        try
        {
            return job.ReadSubmission().ReadCandidate();
        }
        catch (Exception fault) when (fault is CorruptObjectException or InvalidInputException)
        {
            return null;
        }
    }
}
