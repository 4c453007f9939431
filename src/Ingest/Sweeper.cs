using Wavemend.Contracts.Arrow;
using Wavemend.Contracts.Records;
using Wavemend.Inference.Jobs;
using Wavemend.Runtime.Kafka;
using Wavemend.Runtime.Monitoring;
using Wavemend.Runtime.Steps;
using Wavemend.Runtime.Storage;
using Wavemend.Runtime.Workers;

namespace Wavemend.Ingest;

/// <summary>
/// Looks over the open jobs, so that none waits for ever: for data, for a message that was lost, or for a step without end.
/// </summary>
internal sealed class Sweeper
{
    /// <summary>Only keeps repeats rare. A new process that starts without it loses nothing.</summary>
    private readonly Dictionary<string, DateTimeOffset> announced = [];

    public void Sweep(Work work)
    {
        var open = StoredJob.AllIn(work.Store, StoredJob.OpenJobs).ConvertAll(entry => entry.Job.Id);

        // Measured before the jobs are read: a message that was finished by then has left its output in the store.
        var began = work.Services.Clock.GetUtcNow();
        HashSet<Topic> drained = [.. Topic.All.Where(topic => open.Count > 0 && topic.Reader is not null && IsDrained(topic, work))];
        var stages = new List<JobStage>();
        foreach (var id in open)
        {
            work.Cancellation.ThrowIfCancellationRequested();
            var start = new JobStart(work, id);
            try
            {
                start.Job.Advance(() => stages.Add(Tend(start, drained, began, work)));
            }
            catch (NewerFormatException)
            {
                // An upgraded replica looks after this job.
            }
        }

        announced.Keys.Except(open).ToList().ForEach(id => announced.Remove(id));
        foreach (var stage in Enum.GetValues<JobStage>())
        {
            work.Services.Metrics.Open(stage, stages.Count(other => other == stage));
        }
    }

    private static bool IsDrained(Topic topic, Work work)
    {
        try
        {
            return work.Services.Lag.Measure(topic).Sum() == 0;
        }
        catch (BrokerUnavailableException)
        {
            return false;
        }
    }

    private JobStage Tend(JobStart start, HashSet<Topic> drained, DateTimeOffset now, Work work)
    {
        var (job, settings) = (start.Job, work.Services.Settings);
        var progress = job.Stored.ReadProgress();
        if (progress.Stage == JobStage.Waiting)
        {
            var isOverdue = drained.Contains(Topic.Segments)
                && now > job.Stored.ReadSubmission().Accepted.AddSeconds(settings.DataTimeoutS);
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

        // With nothing left on its topic the job's message is surely lost. Otherwise it is most likely queued, or being worked on.
        var topic = progress.Stage == JobStage.Training ? Topic.TrainingRequests : Topic.Models;
        var idle = now - new[] { progress.LastWrite, announced.GetValueOrDefault(job.Stored.Id) }.Max();
        if (idle?.TotalSeconds > (drained.Contains(topic) ? settings.SweepS : settings.IdleS) && job.TryAnnounce(topic, progress.Iteration))
        {
            announced[job.Stored.Id] = now;
            work.Services.Log.AnnouncedAgain(job.Stored.Id);
        }

        return progress.Stage;
    }
}
