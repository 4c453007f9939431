using System.Text;
using System.Text.Json;
using Wavemend.Contracts;
using Wavemend.Contracts.Candidates;
using Wavemend.Contracts.Records;
using Wavemend.Contracts.Results;
using Wavemend.Faults;
using Wavemend.Runtime.Monitoring;
using Wavemend.Runtime.Sharing;
using Wavemend.Runtime.Steps;
using Wavemend.Runtime.Storage;
using Wavemend.Runtime.Workers;

namespace Wavemend.Ingest;

/// <summary>Makes a job of a candidate. From then on the store answers for it, whatever becomes of its message.</summary>
internal static class Admission
{
    private static readonly JsonDocumentOptions Lenient = new() { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip };

    /// <returns>Null if the candidate will get a result. Otherwise why not even its id can be read.</returns>
    public static string? Admit(string? json, string? traceparent, Work work)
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
            var result = JobResult.Failed(id, job, invalid.Message, new Provenance()) with { Labels = LabelsOf(json) };
            new JobDriver(work, job) { Traceparent = traceparent }.End(new(result, [], []));
            return null;
        }

        Open(candidate, json, traceparent, work);
        return null;
    }

    private static void Open(Candidate candidate, string json, string? traceparent, Work work)
    {
        var start = new JobStart(work, candidate.JobId(), traceparent);
        var job = start.Job.Stored;
        if (job.IsFinished)
        {
            work.Services.Log.AlreadyFinished(job.Id);
            start.Job.SendResult();
            return;
        }

        // A worker of the first release would refuse the field, which is no part of the job.
        json = candidate.Priority == 0 ? json : Encoding.UTF8.GetString((candidate with { Priority = 0 }).ToJson());
        var submission = new Submission(json, work.Services.Clock.GetUtcNow()) { Traceparent = traceparent };
        var isNew = work.Store.Put(job.Candidate, Submission.Stored.Write(submission)).Won;
        if (isNew)
        {
            work.Services.Log.Accepted(job.Id, candidate.Id);
        }

        var isRaised = !isNew && candidate.Priority > (job.ReadRank()?.Priority ?? 0);
        Rank.Raise(work.Store, job.Priorities, candidate.Priority);
        work.Store.Add(job.Open, ReadOnlyMemory<byte>.Empty);
        start.Job.Advance(() =>
        {
            start.Register();

            // That announces the first step again. Later work must also go out with its new priority.
            if (isRaised && job.ReadProgress() is var progress && (progress.TrainedIterations > 0 || progress.OpenCalls.Count > 0))
            {
                start.Job.Announce(OpenWork.Of(progress, holdings: []), progress.Iteration);
            }
        });
    }

    /// <summary>Those of a candidate that is otherwise at fault, if they are sound themselves.</summary>
    private static IReadOnlyDictionary<string, string>? LabelsOf(string json)
    {
        using var document = JsonDocument.Parse(json, Lenient);
        var faults = new List<InputFault>();
        try
        {
            var labels = CandidateReader.Labels(new JsonField(document.RootElement, "", faults)["labels"]);
            return labels.Count > 0 && faults.Count == 0 ? labels : null;
        }
        catch (InvalidOperationException)
        {
            return null; // text that is not Unicode
        }
    }

    private static string? IdOf(string json)
    {
        try
        {
            using var document = JsonDocument.Parse(json, Lenient);
            return document.RootElement.GetProperty("id").GetString() is { Length: > 0 and <= Limits.NameLength } id ? id : null;
        }
        catch (Exception fault) when (fault is JsonException or InvalidOperationException or KeyNotFoundException)
        {
            return null;
        }
    }
}
