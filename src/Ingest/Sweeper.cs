using Wavemend.Contracts.Arrow;
using Wavemend.Contracts.Records;
using Wavemend.Inference.Jobs;
using Wavemend.Runtime.Kafka;
using Wavemend.Runtime.Monitoring;
using Wavemend.Runtime.Sharing;
using Wavemend.Runtime.Steps;
using Wavemend.Runtime.Storage;
using Wavemend.Runtime.Workers;

namespace Wavemend.Ingest;

/// <summary>
/// Looks over the open jobs, so that none waits for ever: for data, for a message that was lost, or for a step without end.
/// It also counts their work, for the metrics and the autoscaler.
/// </summary>
internal sealed class Sweeper
{
    /// <summary>Far within the seven days after which Kafka forgets an offset that nobody commits.</summary>
    private static readonly TimeSpan OffsetRenewal = TimeSpan.FromHours(1);

    /// <summary>Only keeps repeats rare. A new process that starts without it loses nothing.</summary>
    private readonly Dictionary<string, Vigil> vigils = [];

    private DateTimeOffset offsetsRenewed;

    public void Sweep(Work work)
    {
        var open = StoredJob.AllIn(work.Store, StoredJob.OpenJobs);
        var survey = new Survey(work.Services.Clock.GetUtcNow());
        RenewOffsets(work, survey.Time);

        // In this order: a message that was taken has left a lease, and a lease that was released has left its output.
        var places = Topic.All.Where(topic => open.Count > 0 && topic.Reader is not null)
            .ToDictionary(topic => topic, topic => Ask(topic, work));
        var holdings = OpenWork.Holdings(work.Store);
        foreach (var (job, accepted) in open)
        {
            work.Cancellation.ThrowIfCancellationRequested();
            var start = new JobStart(work, job.Id);
            try
            {
                start.Job.Advance(() => survey.Add(Tend(start, places, holdings[job.Id], survey, work), accepted));
            }
            catch (NewerFormatException)
            {
                // An upgraded replica looks after this job.
            }
        }

        vigils.Keys.Except(open.Select(entry => entry.Job.Id)).ToList().ForEach(id => vigils.Remove(id));
        work.Services.Metrics.Surveyed(survey);
    }

    /// <summary>Null if the broker does not say.</summary>
    private static PartitionPlace[]? Ask(Topic topic, Work work)
    {
        try
        {
            return work.Services.Lag.Places(topic);
        }
        catch (BrokerUnavailableException)
        {
            return null;
        }
    }

    private static bool IsDrained(PartitionPlace[]? places) => places?.Sum(place => place.Lag) == 0;

    /// <summary>
    /// Trainer and Evaluator may have no replica for weeks. Without their offsets an autoscaler would see a false backlog.
    /// </summary>
    private void RenewOffsets(Work work, DateTimeOffset now)
    {
        if (now - offsetsRenewed > OffsetRenewal)
        {
            offsetsRenewed = now;
            Topic.All.Where(topic => topic.IsShared).ToList().ForEach(work.Services.Lag.TryRenewOffsets);
        }
    }

    private JobStage Tend(
        JobStart start, Dictionary<Topic, PartitionPlace[]?> places, IEnumerable<Holding> holdings, Survey survey, Work work)
    {
        var (job, settings, now) = (start.Job, work.Services.Settings, survey.Time);
        var progress = job.Stored.ReadProgress();
        if (progress.Stage == JobStage.Waiting)
        {
            // The job that it builds on has time limits of its own.
            var submission = job.Stored.ReadSubmission();
            var isOverdue = IsDrained(places[Topic.Segments])
                && now > submission.Accepted.AddSeconds(settings.DataTimeoutS)
                && !(submission.ReadCandidate().BuildsOn is { } earlier && new StoredJob(work.Store, earlier).IsOpen);
            return start.TryStart() is not { } missing ? JobStage.Training
                : isOverdue ? throw new JobFailedException(
                    $"The data did not come within data_timeout_s, {settings.DataTimeoutS} s: {missing}. "
                    + "Send them, or look for them among the dead letters, then retry the job.")
                : JobStage.Waiting;
        }

        if (now > work.Store.Require(job.Stored.Pin, JobPin.Stored.Read).Deadline)
        {
            throw new JobFailedException(
                "The job did not finish within job_timeout_s. Add workers or raise the setting, then retry the job.");
        }

        var open = OpenWork.Of(progress, holdings);
        survey.Add(open);
        if (open.Waiting > 0 && IsLost(job.Stored.Id, progress, places[open.Topic], now, work))
        {
            vigils[job.Stored.Id] = new(now, Ends: null);
            job.Announce(open, progress.Iteration);
            work.Services.Log.AnnouncedAgain(job.Stored.Id);
        }

        return progress.Stage;
    }

    /// <summary>
    /// Work that nobody holds has surely lost its message once the workers have taken all that the topic held after it was announced.
    /// Until then it is most likely queued, however long that takes.
    /// </summary>
    private bool IsLost(string job, JobProgress progress, PartitionPlace[]? places, DateTimeOffset now, Work work)
    {
        var vigil = vigils.GetValueOrDefault(job);
        if (vigil is null || vigil.Since < progress.LastWrite)
        {
            vigil = new(progress.LastWrite ?? now, Ends: null);
        }

        var idle = (now - vigil.Since).TotalSeconds;
        if (places is null || idle <= Math.Min(work.Services.Settings.SweepS, work.Services.Settings.IdleS))
        {
            return false;
        }

        vigils[job] = vigil = vigil with { Ends = vigil.Ends ?? Array.ConvertAll(places, place => place.End) };
        var isPassed = places.Zip(vigil.Ends).All(pair => pair.First.Taken >= Math.Min(pair.Second, pair.First.End));
        return IsDrained(places) || (isPassed && idle > work.Services.Settings.IdleS);
    }

    /// <param name="Since">When the job last stored something or was announced.</param>
    /// <param name="Ends">Where its topic's partitions ended some time after that.</param>
    private sealed record Vigil(DateTimeOffset Since, long[]? Ends);
}
