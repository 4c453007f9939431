using System.CommandLine;
using Wavemend.Cli.Options;
using Wavemend.Cli.Pipeline;
using Wavemend.Contracts.Messages;
using Wavemend.Faults;
using Wavemend.Ingest.Observations;
using Wavemend.Runtime.Clients;
using Wavemend.Runtime.Configuration;
using Wavemend.Runtime.Kafka;
using Wavemend.Runtime.Sharing;
using Wavemend.Runtime.Steps;
using Wavemend.Runtime.Storage;

namespace Wavemend.Cli.Operations;

/// <summary>Looks at jobs and steers them, through the store.</summary>
internal static class JobsCommand
{
    /// <summary>A shorter start of a job's id, such as 12, may as well be a candidate's id, which then goes first.</summary>
    private const int UnmistakableDigits = 6;

    private delegate int JobAction(StoredJob job, IStore store, Settings settings, CancellationToken cancellation);

    public static Command Create() => new("jobs", "List, show, retry and cancel the pipeline's jobs.")
    {
        List(),
        Show(),
        OnJob(new("retry", "Run a finished job again as a new job, and print its id."), Retry),
        OnJob(new("cancel", "End an open job with a failed result."), (job, store, _, _) => Cancel(job, store)),
    };

    private static Command List()
    {
        var open = new Option<bool>("--open") { Description = "Only the jobs that have not ended." };
        var command = new Command("list", "List the jobs, oldest first.") { open };
        var (printing, settings) = (new Printing(command), new SettingsOptions(command, "brokers", "store"));
        command.SetAction(line =>
        {
            using var store = Stores.OpenExisting(settings.Read(line));
            var holdings = OpenWork.Holdings(store);
            foreach (var status in Ids(store, line.GetValue(open)).Select(id => JobStatus.Of(store, id, holdings)))
            {
                var (data, doing) =
                    (JobStatus.DataInWords(status.Observation, status.WindowS), status.Accepted is null ? "" : status.Detail);
                var text = $"{status.Job}  {status.Stage,-10}  {status.AccurateCalls,5} calls  {status.Id}  {data}  {doing}";
                printing.Print(line, status, text.TrimEnd());
            }
        });
        return command;
    }

    private static Command Show()
    {
        var name = JobArgument();
        var command = new Command("show", "Show a job's stage, who works on it, and what it waits for.") { name };
        var (printing, settings) = (new Printing(command), new SettingsOptions(command, "brokers", "store"));
        command.SetAction(line =>
        {
            using var store = Stores.OpenExisting(settings.Read(line));
            var status = JobStatus.Of(store, Find(store, line.GetValue(name)!, orLatest: true).Id);
            printing.Print(line, status, Lines(status, Machine.Clock.GetUtcNow()));
        });
        return command;
    }

    private static IEnumerable<string> Lines(JobStatus status, DateTimeOffset now)
    {
        string Span(TimeSpan span) => $"{TimeSpan.FromSeconds(Math.Max(0, Math.Round(span.TotalSeconds))):c}";
        (string Name, object? Value)[] lines =
        [
            ("Job", status.Job),
            ("Candidate", status.Id),
            ("Data", JobStatus.DataInWords(status.Observation, status.WindowS)),
            .. status.Labels?.Select(label => ("Label", (object?)$"{label.Key}={label.Value}")) ?? [],
            ("Priority", status.Priority),
            ("Accepted", status.Accepted is { } accepted ? $"{accepted:u}, {Span(now - accepted)} ago" : null),
            ("Iterations", status.Iterations),
            ("Accurate calls", status.AccurateCalls),
            ("Stage", status.Summary),
            .. status.Running.Select(work =>
                ("Running", (object?)$"{work.Work} on {work.Worker} for {Span(now - work.Since)}, seen {Span(now - work.LastSeen)} ago")),
            ("Queued", status.QueuedSince is { } since ? $"{status.Queued}, for up to {Span(now - since)}" : null),
            ("Batch due", status.BatchDue is { } due ? $"in about {Span(due - now)}" : null),
        ];
        return lines.Where(line => line.Value is not null).Select(line => $"{line.Name,-16}{line.Value}");
    }

    private static Command OnJob(Command command, JobAction action)
    {
        var name = JobArgument();
        command.Arguments.Add(name);
        var options = new SettingsOptions(command, "brokers", "store");
        command.SetAction((line, cancellation) =>
        {
            var settings = options.Read(line);
            using var store = Stores.OpenExisting(settings);
            return Task.FromResult(action(Find(store, line.GetValue(name)!), store, settings, cancellation));
        });
        return command;
    }

    private static int Retry(StoredJob job, IStore store, Settings settings, CancellationToken cancellation)
    {
        var candidate = !job.IsFinished ? throw new InvalidInputException("job", "it has not ended", "Wait for it, or cancel it first.")
            : job.FindCandidate()
                ?? throw new InvalidInputException("job", "its candidate cannot be read", "Correct it and submit it again.");
        while (new StoredJob(store, candidate.JobId()).IsFinished)
        {
            candidate = candidate with { Run = candidate.Run == int.MaxValue ? 0 : candidate.Run + 1 };
        }

        using var client = new PipelineClient(settings, Machine.Clock, Notices.Say, [Topic.Candidates]);
        client.Send(candidate with { Priority = job.ReadRank()?.Priority ?? 0 }, cancellation);
        Console.WriteLine(candidate.JobId());
        if (candidate.Observation is not null && new JobInput(store, candidate).Missing is { } missing)
        {
            Notices.Say($"The new job will wait: {missing}. Send the data, or send them again if they were pruned.");
        }

        return ExitStatus.Done;
    }

    /// <summary>Competes for the result like any other ending. The job's worker, or else Ingest's sweep, then sends it.</summary>
    private static int Cancel(StoredJob job, IStore store)
    {
        var won = !job.IsFinished && store.Put(job.Result, ResultMessage.Write(job.Failure("An operator cancelled the job."))).Won;
        Notices.Say(won ? $"Job {job.Id} is cancelled." : $"Job {job.Id} had already ended, and its result stands.");
        return won ? ExitStatus.Done : ExitStatus.Failed;
    }

    private static Argument<string> JobArgument() =>
        new("job") { Description = "The job's id, enough of its start to tell it apart, or its candidate's id." };

    /// <summary>A candidate that was refused has a result and no record.</summary>
    private static IEnumerable<string> Ids(IStore store, bool onlyOpen) =>
        (onlyOpen ? [StoredJob.OpenJobs] : new[] { StoredJob.Candidates, StoredJob.Results })
        .SelectMany(folder => StoredJob.AllIn(store, folder)).OrderBy(entry => entry.Written).Select(entry => entry.Job.Id).Distinct();

    /// <param name="orLatest">Whether a candidate's id with several jobs names the latest. What changes a job must not guess.</param>
    private static StoredJob Find(IStore store, string name, bool orLatest = false)
    {
        var all = Ids(store, onlyOpen: false).ToList();
        var begun = all.FindAll(id => name != "" && id.StartsWith(name, StringComparison.Ordinal));
        var named = begun is [_] && name.Length >= UnmistakableDigits
            ? []
            : all.FindAll(id => (new StoredJob(store, id).FindCandidate()?.Id ?? JobStatus.Of(store, id).Id) == name);
        if (named.Count > 1 && orLatest)
        {
            Notices.Say($"This is the latest of the {named.Count} jobs of '{Quote.Short(name)}'.");
            return new(store, named[^1]);
        }

        return (named.Count > 0 ? named : begun) is [var only] ? new(store, only) : throw new InvalidInputException(
            "job",
            $"{begun.Count} ids begin with '{Quote.Short(name)}', and {named.Count} jobs have a candidate of that id",
            "Take one from 'wavemend jobs list'.");
    }
}
