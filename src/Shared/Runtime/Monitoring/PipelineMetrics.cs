using System.Text;
using System.Text.Json;
using Prometheus;
using Wavemend.Contracts.Results;
using Wavemend.Inference.Jobs;
using Wavemend.Runtime.Kafka;
using Wavemend.Runtime.Steps;

namespace Wavemend.Runtime.Monitoring;

/// <summary>The metrics of one process. Counters start at 0, so that a rate sees their first step.</summary>
internal sealed class PipelineMetrics
{
    private readonly CollectorRegistry registry = Metrics.NewCustomRegistry();
    private readonly Counter jobs, calls, reusedCalls, repeatedCalls, retries, deadLetters, skipped;
    private readonly Histogram stageDurations, callDurations, queueWaits, selfChecks;
    private readonly Gauge lag, lastProgress, openJobs, oldestJob, workItems, longestWait, running, ready, memory;
    private volatile Survey? lastSurvey;

    public PipelineMetrics()
    {
        var make = Metrics.WithCustomRegistry(registry);
        Counter Count(string name, string help, string label, params IEnumerable<string> values)
        {
            var counter = make.CreateCounter(name, help, label);
            values.ToList().ForEach(value => counter.WithLabels(value).Publish());
            return counter;
        }

        string[] topics = [.. Topic.All.Where(topic => topic.Reader is not null).Select(topic => topic.Name)];
        make.CreateGauge("wavemend_build_info", "The release, as a label.", "version").WithLabels(new Provenance().Version).Set(1);
        jobs = Count("wavemend_jobs_total", "Jobs that this process ended.", "verdict", Enum.GetValues<Verdict>().Select(Label));
        calls = Count("wavemend_accurate_calls_total", "Calls of the accurate model.", "outcome", "ok", "failed");
        reusedCalls = make.CreateCounter("wavemend_reused_calls_total", "Accurate calls that a stored spectrum spared.");
        repeatedCalls = make.CreateCounter("wavemend_repeated_calls_total", "Accurate calls at a point that had been called before.");
        retries = Count("wavemend_retries_total", "Operations that met unavailability.", "dependency", "broker", "store");
        deadLetters = Count("wavemend_dead_letters_total", "Messages that could not be used.", "topic", topics);
        skipped = Count("wavemend_skipped_messages_total", "Messages that the broker dropped before they were read.", "topic", topics);
        var seconds = new HistogramConfiguration { Buckets = Histogram.ExponentialBuckets(0.125, 4, 11) };
        stageDurations = make.CreateHistogram("wavemend_stage_duration_seconds", "The time of one step.", ["stage"], seconds);
        callDurations = make.CreateHistogram("wavemend_call_duration_seconds", "The time of one accurate call.", seconds);
        queueWaits =
            make.CreateHistogram("wavemend_queue_wait_seconds", "From a step's or call's message to its start.", ["worker"], seconds);
        selfChecks = make.CreateHistogram(
            "wavemend_self_check_ratio",
            "A self-check's value over its limit.",
            ["check"],
            new() { Buckets = [0.01, 0.1, 0.5, 1, 2, 10, 100] });
        lag = make.CreateGauge("wavemend_consumer_lag_messages", "Messages that the whole consumer group has not taken.", "topic");
        lastProgress = make.CreateGauge("wavemend_last_progress_timestamp_seconds", "When work last advanced.", "worker");
        openJobs = make.CreateGauge("wavemend_open_jobs", "Open jobs at Ingest's last sweep.", "stage");
        oldestJob = make.CreateGauge("wavemend_oldest_job_age_seconds", "The age of the oldest of those jobs.", "stage");
        workItems = make.CreateGauge("wavemend_work_items", "Steps and calls at Ingest's last sweep.", "queue", "state");
        longestWait = make.CreateGauge("wavemend_longest_wait_seconds", "How long the oldest waiting one had waited.", "queue");
        running = make.CreateGauge("wavemend_running_items", "Steps and calls that this process holds.", "worker");
        ready = make.CreateGauge("wavemend_ready", "1 if the worker is ready.", "worker");
        memory = make.CreateGauge("process_resident_memory_bytes", "Resident memory.");
    }

    /// <summary>Whether this process holds a step or a call.</summary>
    public bool IsBusy => running.GetAllLabelValues().Any(labels => running.WithLabels(labels).Value > 0);

    public void Ended(JobResult result)
    {
        jobs.WithLabels(Label(result.Verdict)).Inc();
        foreach (var check in result.Checks.Where(check => double.IsFinite(check.Value / check.Limit)))
        {
            selfChecks.WithLabels(check.Name).Observe(check.Value / check.Limit);
        }
    }

    public void Called(AccurateCall call, TimeSpan duration, bool isRepeat)
    {
        calls.WithLabels(call.Failure is null ? "ok" : "failed").Inc();
        callDurations.Observe(duration.TotalSeconds);
        repeatedCalls.Inc(isRepeat ? 1 : 0);
    }

    public void Reused() => reusedCalls.Inc();

    public void Retried(string dependency) => retries.WithLabels(dependency).Inc();

    public void Refused(Topic topic) => deadLetters.WithLabels(topic.Name).Inc();

    public void Skipped(Topic topic, long messages) => skipped.WithLabels(topic.Name).Inc(messages);

    public void Took(string stage, TimeSpan duration) => stageDurations.WithLabels(stage).Observe(duration.TotalSeconds);

    public void Lags(Topic topic, long messages) => lag.WithLabels(topic.Name).Set(messages);

    public void Progressed(string worker) => lastProgress.WithLabels(worker).SetToCurrentTimeUtc();

    public void Waited(string worker, TimeSpan wait) => queueWaits.WithLabels(worker).Observe(Math.Max(0, wait.TotalSeconds));

    public void Runs(string worker, int items) => running.WithLabels(worker).Set(items);

    public void Surveyed(Survey survey)
    {
        lastSurvey = survey;
        foreach (var stage in Enum.GetValues<JobStage>())
        {
            var (count, age) = survey.JobsAt(stage);
            openJobs.WithLabels(Label(stage)).Set(count);
            oldestJob.WithLabels(Label(stage)).Set(age);
        }

        foreach (var topic in Topic.All.Where(topic => topic.IsShared))
        {
            var (waiting, held, wait) = survey.WorkOn(topic);
            workItems.WithLabels(topic.Reader!, "waiting").Set(waiting);
            workItems.WithLabels(topic.Reader!, "running").Set(held);
            longestWait.WithLabels(topic.Reader!).Set(wait);
        }
    }

    /// <summary>For an autoscaler: each worker's waiting and running items together, as JSON. Null if this process has not swept.</summary>
    public string? ExportWork() => lastSurvey is not { } survey ? null : JsonSerializer.Serialize(
        Topic.All.Where(topic => topic.IsShared)
            .ToDictionary(topic => topic.Reader!, topic => survey.WorkOn(topic).Waiting + survey.WorkOn(topic).Running));

    /// <summary>In Prometheus's text format.</summary>
    public string Export(IEnumerable<WorkerHealth> workers)
    {
        foreach (var worker in workers)
        {
            ready.WithLabels(worker.Name).Set(worker.Troubles.Any() ? 0 : 1);
        }

        memory.Set(Environment.WorkingSet);
        using var text = new MemoryStream();
        registry.CollectAndExportAsTextAsync(text).GetAwaiter().GetResult();
        return Encoding.UTF8.GetString(text.ToArray());
    }

    private static string Label<T>(T value)
        where T : Enum => value.ToString().ToLowerInvariant();
}
