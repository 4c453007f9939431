using System.CommandLine;
using Wavemend.Cli.Operations;
using Wavemend.Cli.Options;
using Wavemend.Cli.Results;
using Wavemend.Cli.Terminal;
using Wavemend.Contracts.Arrow;
using Wavemend.Contracts.Messages;
using Wavemend.Contracts.Results;
using Wavemend.Runtime.Clients;
using Wavemend.Runtime.Configuration;
using Wavemend.Runtime.Kafka;
using Wavemend.Runtime.Steps;
using Wavemend.Runtime.Storage;

namespace Wavemend.Cli.Pipeline;

/// <summary>Lists each job's result once: those in the store, which has them all, and then those on the topic.</summary>
internal sealed class ResultsCommand
{
    /// <summary>Enough of a job's id to tell the runs of one candidate apart.</summary>
    private const int JobDigits = 8;

    private readonly SettingsOptions settings;
    private readonly Option<bool> follow = new("--follow") { Description = "Go on with new results until stopped." };
    private readonly Option<string> folder =
        new("--out") { Description = "Write each result into a folder of its own here.", HelpName = "folder" };
    private readonly Option<bool> json = new("--json") { Description = "Print one result.json a line." };

    private ResultsCommand(Command command)
    {
        Array.ForEach<Option>([follow, folder, json], command.Options.Add);
        settings = new(command, "brokers", "store");
    }

    public static Command Create()
    {
        var command = new Command("results", "Print all results so far.");
        var results = new ResultsCommand(command);
        command.SetAction((line, cancellation) => Task.FromResult(results.Run(line, cancellation)));
        return command;
    }

    private static IEnumerable<ResultMessage> InStore(IStore store, Action<Exception> unreadable)
    {
        ResultMessage? Read(StoredJob job)
        {
            try
            {
                return store.Find(job.Result, ResultMessage.Read);
            }
            catch (Exception fault) when (fault is CorruptObjectException or NewerFormatException)
            {
                unreadable(fault);
                return null;
            }
        }

        return StoredJob.AllIn(store, StoredJob.Results).Select(entry => Read(entry.Job)).OfType<ResultMessage>();
    }

    /// <summary>Connects only when it is read, so that the store's results are printed even if the broker is away.</summary>
    private static IEnumerable<ResultMessage> OnTopic(Settings configured, bool follows, CancellationToken cancellation)
    {
        using var client = new PipelineClient(configured, Machine.Clock, Notices.Say, [Topic.Results]);
        foreach (var (_, message) in client.Read(Topic.Results, ResultMessage.Read, follows, cancellation))
        {
            yield return message;
        }
    }

    private int Run(ParseResult line, CancellationToken cancellation)
    {
        var (configured, follows, status) = (settings.Read(line), line.GetValue(follow), ExitStatus.Done);
        using var store = configured.Store is null || follows ? Stores.OpenIfSet(configured) : Stores.OpenExisting(configured);
        var sent = store is null || follows || configured.Brokers is not null ? OnTopic(configured, follows, cancellation) : [];
        try
        {
            foreach (var message in (store is null ? [] : InStore(store, Skip)).Concat(sent).DistinctBy(message => message.Result.Job))
            {
                cancellation.ThrowIfCancellationRequested();
                Deliver(message, store, line, Skip);
            }
        }
        catch (OperationCanceledException) when (follows)
        {
            // This is how following ends.
        }

        return status;

        void Skip(Exception fault)
        {
            Notices.Say(fault.Message);
            status = ExitStatus.Failed;
        }
    }

    private void Deliver(ResultMessage message, IStore? store, ParseResult line, Action<Exception> unreadable)
    {
        var result = message.Result;
        try
        {
            if (line.GetValue(folder) is { } output)
            {
                ResultDelivery.Write(Path.Combine(output, $"{FileNames.For(result.Id)}-{result.Job[..JobDigits]}"), message, store);
            }
        }
        catch (Exception fault) when (fault is CorruptObjectException or BadMessageException)
        {
            unreadable(fault);
        }

        var data = JobStatus.DataInWords(result.Observation, result.WindowS);
        Console.WriteLine(line.GetValue(json)
            ? result.ToJson()
            : PlainText.Line($"{result.Job}  {Wording.Name(result.Verdict),-9}  {result.Id}  {data}  {result.Reason}"));
    }
}
