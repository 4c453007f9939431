using System.CommandLine;
using Wavemend.Cli.Options;
using Wavemend.Cli.Pipeline;
using Wavemend.Contracts.Messages;
using Wavemend.Faults;
using Wavemend.Runtime.Clients;
using Wavemend.Runtime.Configuration;
using Wavemend.Runtime.Kafka;
using Wavemend.Runtime.Storage;
using Wavemend.Runtime.Workers;

namespace Wavemend.Cli.Operations;

/// <summary>Shows the messages that could not be used, and sends them again once their cause is mended.</summary>
internal static class DeadLettersCommand
{
    private const int IdDigits = 12;

    public static Command Create() => new("dead-letters", "List and replay the messages that could not be used.") { List(), Replay() };

    private static Command List()
    {
        var command = new Command("list", "List the dead letters that the broker holds.");
        var (printing, settings) = (new Printing(command), new SettingsOptions(command, "brokers", "store"));
        command.SetAction((line, cancellation) =>
        {
            using var client = new PipelineClient(settings.Read(line), Machine.Clock, Notices.Say);
            foreach (var (id, letter) in Letters(client, cancellation))
            {
                var item = new { Id = id, letter.Topic, letter.Partition, letter.Offset, letter.Reason, letter.Whole?.Key };
                printing.Print(line, item, $"{id}  {letter.Topic}/{letter.Partition}/{letter.Offset}  {letter.Reason}");
            }

            return Task.CompletedTask;
        });
        return command;
    }

    private static Command Replay()
    {
        var ids = new Argument<string[]>("id") { Description = "As 'list' prints them.", Arity = ArgumentArity.ZeroOrMore };
        var all = new Option<bool>("--all") { Description = "Replay every dead letter." };
        var command = new Command(
            "replay", "Send dead letters to their topics again. One that is still bad comes back as a new one.") { ids, all };
        var options = new SettingsOptions(command, "brokers", "store");
        command.SetAction((line, cancellation) =>
        {
            var (wanted, settings) = (line.GetValue(ids) ?? [], options.Read(line));
            if (wanted.Length > 0 == line.GetValue(all))
            {
                throw new InvalidInputException("id", "it is not clear what to replay", "Give either ids or --all.");
            }

            using var client = new PipelineClient(settings, Machine.Clock, Notices.Say);
            var letters = Letters(client, cancellation).Where(entry => line.GetValue(all) || wanted.Contains(entry.Id)).ToList();
            InvalidInputException.ThrowIfAny([.. wanted.Except(letters.Select(entry => entry.Id)).Select(id =>
                new InputFault("id", $"there is no dead letter {Quote.Short(id)}", "Take one from 'wavemend dead-letters list'."))]);
            var sent = letters.Count(entry => TrySend(client, settings, entry.Id, entry.Letter, cancellation));
            Notices.Say($"Replayed {sent} of {letters.Count}.");
            return Task.FromResult(sent == letters.Count ? ExitStatus.Done : ExitStatus.Failed);
        });
        return command;
    }

    /// <summary>A letter that was sent twice has the same bytes, and so the same id.</summary>
    private static IEnumerable<(string Id, DeadLetter Letter)> Letters(PipelineClient client, CancellationToken cancellation) => client
        .Read(Topic.DeadLetters, DeadLetter.Read, follow: false, cancellation)
        .Select(message => (Id: ObjectReference.To("", message.Place.Value).Sha256[..IdDigits], message.Content))
        .DistinctBy(entry => entry.Id);

    private static bool TrySend(PipelineClient client, Settings settings, string id, DeadLetter letter, CancellationToken cancellation)
    {
        try
        {
            var topic = Topic.All.FirstOrDefault(topic => topic.Reader is not null && client.Cluster.NameOf(topic) == letter.Topic)
                ?? throw new BadMessageException($"No worker of this deployment reads {letter.Topic}.");
            client.Send(topic, id, letter.Value ?? StoredValue(letter.Whole!, settings), cancellation);
            return true;
        }
        catch (Exception fault) when (fault is BadMessageException or CorruptObjectException or BrokerUnavailableException)
        {
            Notices.Say($"{id}: {fault.Message}");
            return false;
        }
    }

    private static byte[] StoredValue(ObjectReference whole, Settings settings)
    {
        using var store = Stores.OpenExisting(settings);
        return StoreKey.TryParse(whole.Key, out var key) && key.IsBelow(Work.LargeDeadLetters)
            && store.Follow(key, whole, DeadLetter.Read).Value is { } value
                ? value
                : throw new BadMessageException("Its key does not name a stored dead letter.");
    }
}
