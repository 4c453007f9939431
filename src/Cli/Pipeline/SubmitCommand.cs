using System.CommandLine;
using System.Text.Json;
using Wavemend.Cli.Files;
using Wavemend.Cli.Operations;
using Wavemend.Cli.Options;
using Wavemend.Cli.Results;
using Wavemend.Cli.Terminal;
using Wavemend.Contracts.Candidates;
using Wavemend.Contracts.Messages;
using Wavemend.Ingest.Observations;
using Wavemend.Runtime.Clients;
using Wavemend.Runtime.Kafka;
using Wavemend.Runtime.Models;
using Wavemend.Runtime.Steps;
using Wavemend.Runtime.Storage;

namespace Wavemend.Cli.Pipeline;

/// <summary>Sends data, a candidate or both to the pipeline, and may wait for the result.</summary>
internal sealed class SubmitCommand
{
    /// <summary>Each look at a job's progress lists its part of the store.</summary>
    private static readonly TimeSpan LookInterval = TimeSpan.FromSeconds(2);

    private readonly InputOptions input;
    private readonly UpstreamOption upstream;
    private readonly SenderOptions sender;
    private readonly SettingsOptions settings;
    private readonly Option<bool> wait = new("--wait") { Description = "Wait for the result, and exit with its verdict." };
    private readonly Option<string> folder = new("--out") { Description = "Wait, and write the result here.", HelpName = "folder" };
    private readonly Option<bool> json = new("--json") { Description = "Print JSON: the result, or without --wait the names." };

    private readonly Option<string> observation = new("--observation")
    {
        Description = "A name for the data, by which other submissions add to them or use them. The default is a hash of the content.",
        HelpName = "name",
    };

    private readonly Option<string> noiseTable = new("--noise-table")
    {
        Description = "Send a table of noise densities alone, for candidates to name.",
        HelpName = "file",
    };

    private readonly Option<string[]> gaps = new("--gap")
    {
        Description = "Declare that a stretch of a growing observation will never come, in seconds. It may be repeated.",
        HelpName = "start:duration",
    };

    private SubmitCommand(Command command)
    {
        input = new(command, required: false);
        upstream = new(command);
        sender = new(command);
        Array.ForEach<Option>([observation, noiseTable, gaps, wait, folder, json], command.Options.Add);
        settings = new(command, "brokers", "store");
    }

    public static Command Create()
    {
        var command = new Command("submit", "Send data, a candidate or both to the pipeline.");
        var submit = new SubmitCommand(command);
        command.SetAction((line, cancellation) => Task.FromResult(submit.Run(line, cancellation)));
        return command;
    }

    private static ResultMessage Await(PipelineClient client, Candidate candidate, IStore? store, CancellationToken cancellation)
    {
        using var progress = ProgressDisplay.OnStandardError();
        progress.Report(new($"Waiting for job {candidate.JobId()}"));
        var lastLook = Machine.Clock.GetTimestamp();
        return client.Run(candidate, cancellation, meanwhile: () =>
        {
            if (store is not null && Machine.Clock.GetElapsedTime(lastLook) > LookInterval)
            {
                lastLook = Machine.Clock.GetTimestamp();
                try
                {
                    progress.Report(new(JobStatus.Of(store, candidate.JobId()).Summary));
                }
                catch (StoreUnavailableException)
                {
                    progress.Report(new("the store is unavailable"));
                }
            }
        });
    }

    /// <summary>Ingest would keep the earlier data, and the candidate would get their result in place of this file's.</summary>
    private static void RequireNoOtherData(Parcel parcel, IStore? store)
    {
        if (store is not null)
        {
            var stored = new StoredObservation(store, parcel.Name);
            foreach (var segment in parcel.Segments)
            {
                stored.Check(segment);
            }
        }
        else if (parcel.Candidate is not null)
        {
            Notices.Say($"If '{parcel.Name}' already holds other data, the result will be of those. Give --store to have that checked.");
        }
    }

    /// <summary>A sender needs rights to no other.</summary>
    private static IEnumerable<Topic> TopicsOf(Parcel parcel, bool waits) => new[]
    {
        parcel.NamedSegments.Concat(parcel.Segments).Any() ? Topic.Segments : null,
        parcel.Candidate is null ? null : Topic.Candidates,
        waits ? Topic.Results : null,
    }.OfType<Topic>();

    private static TimeWindow ParseGap(string text) =>
        text.Split(':', ',').Select(NumberOption.Parse).ToList() is [{ } start, > 0 and { } duration]
            ? new(start, duration)
            : throw new InvalidInputException(
                "--gap", $"'{text}' is not a start and a duration above 0", "Write it as in --gap 86400:100.");

    /// <summary>A noise table or gaps, if the line sends those.</summary>
    private Parcel? Alone(ParseResult line, bool hasOtherInput)
    {
        var (path, stretches) = (line.GetValue(noiseTable), line.GetValue(gaps) ?? []);
        if (new[] { hasOtherInput, path is not null, stretches.Length > 0 }.Count(given => given) > 1)
        {
            throw new InvalidInputException(
                path is null ? gaps.Name : noiseTable.Name, "it is sent alone", "Submit the rest with another command.");
        }

        return path is not null ? Parcel.OfNoise(NoiseFile.Read(path, isAmplitude: false, noiseTable.Name), line.GetValue(observation))
            : stretches.Length > 0 ? Parcel.OfGaps(Array.ConvertAll(stretches, ParseGap), line.GetValue(observation))
            : null;
    }

    private int Run(ParseResult line, CancellationToken cancellation)
    {
        var configured = settings.Read(line);
        var (table, given) = input.ReadGiven(line);
        using var catalogue = ModelCatalogue.Of(configured);
        (given, var samples) = upstream.AddTo(given, line, catalogue);
        given = sender.AddTo(given, line);
        var parcel = Alone(line, table is not null || given is not null)
            ?? Parcel.Of(table, given, line.GetValue(observation), catalogue, samples);
        var (name, segments, candidate) = parcel;
        var (output, waits) = (line.GetValue(folder), line.GetValue(wait) || line.GetValue(folder) is not null);
        if (waits && candidate is null)
        {
            throw new InvalidInputException("--wait", "data alone have no result", "Give --candidate, or leave out --wait and --out.");
        }

        if (output is not null)
        {
            OutputFile.MakeFolder(output);
        }

        using var store = Stores.OpenIfSet(configured);
        if ((table is not null || line.GetValue(noiseTable) is not null) && (line.GetValue(observation) ?? given?.Observation) is not null)
        {
            RequireNoOtherData(parcel, store);
        }

        using var client = new PipelineClient(configured, Machine.Clock, Notices.Say, TopicsOf(parcel, waits))
        {
            Traceparent = sender.Traceparent(line),
        };
        if (candidate is not null && store is not null && new StoredJob(store, candidate.JobId()).IsFinished)
        {
            Notices.Say($"Job {candidate.JobId()} has already finished, and its result stands. 'wavemend jobs retry' runs it again.");
        }

        client.Send(parcel.NamedSegments.Concat(segments), cancellation);
        if (!waits)
        {
            Dispatch(client, name, candidate, line.GetValue(json), cancellation);
            return ExitStatus.Done;
        }

        var result = Await(client, candidate!, store, cancellation);
        if (output is not null)
        {
            ResultDelivery.Write(output, result, store);
        }

        return Conclusion.Print(result.Result, line.GetValue(json));
    }

    private static void Dispatch(PipelineClient client, string name, Candidate? candidate, bool asJson, CancellationToken cancellation)
    {
        if (candidate is not null)
        {
            client.Send(candidate, cancellation);
        }

        Console.WriteLine(asJson
            ? JsonSerializer.Serialize(new { observation = name, job = candidate?.JobId() })
            : $"Observation  {name}{(candidate is null ? "" : $"\nJob          {candidate.JobId()}")}");
    }
}
