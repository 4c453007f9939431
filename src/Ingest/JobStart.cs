using Wavemend.Contracts.Candidates;
using Wavemend.Contracts.Iterations;
using Wavemend.Contracts.Messages;
using Wavemend.Contracts.Records;
using Wavemend.Inference.Jobs;
using Wavemend.Ingest.Observations;
using Wavemend.Observations;
using Wavemend.Runtime.Calls;
using Wavemend.Runtime.Kafka;
using Wavemend.Runtime.Planning;
using Wavemend.Runtime.Steps;
using Wavemend.Runtime.Storage;
using Wavemend.Runtime.Workers;

namespace Wavemend.Ingest;

/// <summary>Takes an accepted job to its first training request. Call its methods through <see cref="JobDriver.Advance"/>.</summary>
internal sealed class JobStart(Work work, string id, string? traceparent = null)
{
    public JobDriver Job { get; } = new(work, id) { Traceparent = traceparent };

    /// <summary>Checks all that needs no data, so that a bad candidate fails at once. Then waits for the data, or finds them.</summary>
    public void Register()
    {
        var candidate = Job.Stored.ReadSubmission().ReadCandidate();
        JobPlan.Of(candidate, work.Services.Catalogue).KnownSources.Bind();
        foreach (var observation in new JobInput(work.Store, candidate).Observations)
        {
            observation.AddWaiting(id);
        }

        TryStart();
    }

    /// <returns>Null if the job has started; otherwise what it waits for.</returns>
    public string? TryStart()
    {
        var candidate = Job.Stored.ReadSubmission().ReadCandidate();
        var input = new JobInput(work.Store, candidate);
        if (!Job.TryAnnounce(Topic.TrainingRequests, iteration: 0))
        {
            if ((input.Missing ?? Unfinished(candidate.BuildsOn)) is { } missing)
            {
                return missing;
            }

            Job.Attempt("assemble", _ => Start(candidate, input));
        }

        foreach (var observation in input.Observations)
        {
            observation.RemoveWaiting(id);
        }

        return null;
    }

    private string? Unfinished(string? earlier) =>
        earlier is null || new StoredJob(work.Store, earlier).IsFinished ? null : $"the result of the job {earlier}, which it builds on";

    private void Start(Candidate candidate, JobInput input)
    {
        work.Report(new("Joining the candidate with its data"));
        var upstream = input.JoinUpstream();
        var plan = JobPlan.Of(candidate, work.Services.Catalogue).With(upstream);
        var (table, noise) = input.Join();
        var observation = plan.Observe(table, noise);
        plan.Admit(observation);
        var first = candidate.BuildsOn is { } earlier
            ? EarlierJob.In(work.Store, earlier).HandDown(plan, observation.Layout, work.Store, Job.Stored.Calls)
            : TrainingRequest.First;
        work.Store.Put(Job.Stored.Data, JobData.Write(observation));
        if (upstream is not null)
        {
            work.Store.Put(Job.Stored.Upstream, Segment.Write(new(candidate.Upstream!, new Part(0, 1), upstream)));
        }


        var settings = work.Services.Settings;
        var deadline = work.Services.Clock.GetUtcNow().AddSeconds(settings.JobTimeoutS);
        var accurate = plan.Models.Accurate;
        var pin = new JobPin(plan.Models.Approximate.Version, accurate.Version, deadline, settings.MaxCrashes)
        {
            Accurate = new(accurate.Model.Parameters, accurate.Model.ObservableWith(accurate.Options)),
        };
        work.Store.Put(Job.Stored.Pin, JobPin.Stored.Write(pin));
        Job.Publish(Topic.TrainingRequests, iteration: 0, IterationTables.Write(first));
    }
}
