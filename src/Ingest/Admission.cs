using System.Text;
using System.Text.Json;
using Wavemend.Contracts;
using Wavemend.Contracts.Candidates;
using Wavemend.Contracts.Records;
using Wavemend.Contracts.Results;
using Wavemend.Runtime.Monitoring;
using Wavemend.Runtime.Steps;
using Wavemend.Runtime.Storage;
using Wavemend.Runtime.Workers;

namespace Wavemend.Ingest;

/// <summary>Makes a job of a candidate. From then on the store answers for it, whatever becomes of its message.</summary>
internal static class Admission
{
    /// <returns>Null if the candidate will get a result. Otherwise why not even its id can be read.</returns>
    public static string? Admit(string? json, Work work)
    {
        json ??= "null";
        Candidate candidate;
        try
        {
            candidate = CandidateReader.Read(Encoding.UTF8.GetBytes(json));
        }
        catch (InvalidInputException invalid)
        {
            if (IdOf(json) is not { } id)
            {
                return invalid.Message;
            }

            // Without a canonical form, the text itself is what the job's id is a hash of.
            var job = StoreKey.NameFor(json);
            new JobDriver(work, job).End(new(JobResult.Failed(id, job, invalid.Message, new Provenance()), [], []));
            return null;
        }

        Open(candidate, json, work);
        return null;
    }

    private static void Open(Candidate candidate, string json, Work work)
    {
        var start = new JobStart(work, candidate.JobId());
        var job = start.Job.Stored;
        if (job.IsFinished)
        {
            work.Services.Log.AlreadyFinished(job.Id);
            start.Job.SendResult();
            return;
        }

        if (work.Store.Put(job.Candidate, Submission.Stored.Write(new(json, work.Services.Clock.GetUtcNow()))).Won)
        {
            work.Services.Log.Accepted(job.Id, candidate.Id);
        }

        work.Store.Add(job.Open, ReadOnlyMemory<byte>.Empty);
        start.Job.Advance(start.Register);
    }

    private static string? IdOf(string json)
    {
        try
        {
            using var document = JsonDocument.Parse(json, new() { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip });
            return document.RootElement.GetProperty("id").GetString() is { Length: > 0 and <= Limits.NameLength } id ? id : null;
        }
        catch (Exception fault) when (fault is JsonException or InvalidOperationException or KeyNotFoundException)
        {
            return null;
        }
    }
}
