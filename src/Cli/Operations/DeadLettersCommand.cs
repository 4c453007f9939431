using System.CommandLine;
using Wavemend.Cli.Options;
using Wavemend.Cli.Pipeline;
using Wavemend.Contracts.Messages;
using Wavemend.Runtime.Clients;
using Wavemend.Runtime.Configuration;
using Wavemend.Runtime.Kafka;
using Wavemend.Runtime.Storage;

namespace Wavemend.Cli.Operations;

/// <summary>Shows the messages that could not be used, and sends them again once their cause is mended, or discards them.</summary>
internal static class DeadLettersCommand
{
    private const int BytesShown = 64;

    private delegate int LettersAction(List<OpenLetter> letters, LetterBox box, Settings settings, CancellationToken cancellation);

    public static Command Create() => new("dead-letters", "List, show, replay and discard the messages that could not be used.")
    {
        List(),
        Show(),
        OnLetters(new("replay", "Send dead letters to their topics again. One that is still bad comes back as a new one."), Replay),
        OnLetters(new("discard", "Delete dead letters for good."), (letters, box, _, _) => Discard(letters, box)),
    };

    private static Command List()
    {
        var command = new Command("list", "List the dead letters that have been neither replayed nor discarded.");
        var (printing, settings) = (new Printing(command), new SettingsOptions(command, "brokers", "store"));
        command.SetAction((line, cancellation) =>
        {
            using var box = new LetterBox(settings.Read(line));
            foreach (var open in box.Open(cancellation))
            {
                var (id, time, letter) = (open.Id, open.Time, open.Letter);
                var item = new { Id = id, Time = time, letter.Topic, letter.Partition, letter.Offset, letter.Reason, letter.Whole?.Key };
                printing.Print(line, item, $"{id}  {time:u}  {letter.Topic}/{letter.Partition}/{letter.Offset}  {letter.Reason}");
            }

            return Task.CompletedTask;
        });
        return command;
    }

    private static Command Show()
    {
        var name = new Argument<string>("id") { Description = "As 'list' prints it." };
        var file = new Option<string>("--out") { Description = "Write the message's bytes here.", HelpName = "file" };
        var command = new Command("show", "Show one dead letter, and get its bytes.") { name, file };
        var (printing, settings) = (new Printing(command), new SettingsOptions(command, "brokers", "store"));
        command.SetAction((line, cancellation) =>
        {
            using var box = new LetterBox(settings.Read(line));
            var open = box.Named([line.GetValue(name)!], cancellation)[0];
            var (id, time, letter, value) = (open.Id, open.Time, open.Letter, box.ValueOf(open));
            if (line.GetValue(file) is { } path)
            {
                File.WriteAllBytes(path, value);
            }

            printing.Print(
                line,
                new { Id = id, Time = time, letter.Topic, letter.Partition, letter.Offset, letter.Reason, Value = value },
                $"Dead letter  {id}",
                $"Time         {time:u}",
                $"From         {letter.Topic}, partition {letter.Partition}, offset {letter.Offset}",
                $"Reason       {letter.Reason}",
                $"Value        {value.Length} bytes: {Convert.ToHexStringLower(value.AsSpan(0, Math.Min(value.Length, BytesShown)))}");
            return Task.CompletedTask;
        });
        return command;
    }

    private static Command OnLetters(Command command, LettersAction action)
    {
        var ids = new Argument<string[]>("id") { Description = "As 'list' prints them.", Arity = ArgumentArity.ZeroOrMore };
        var all = new Option<bool>("--all") { Description = "Take every dead letter." };
        command.Arguments.Add(ids);
        command.Options.Add(all);
        var options = new SettingsOptions(command, "brokers", "store");
        command.SetAction((line, cancellation) =>
        {
            var (wanted, settings) = (line.GetValue(ids) ?? [], options.Read(line));
            if (wanted.Length > 0 == line.GetValue(all))
            {
                throw new InvalidInputException("id", $"it is not clear what to {command.Name}", "Give either ids or --all.");
            }

            using var box = new LetterBox(settings);
            var letters = wanted.Length > 0 ? box.Named(wanted, cancellation) : [.. box.Open(cancellation)];
            return Task.FromResult(action(letters, box, settings, cancellation));
        });
        return command;
    }

    private static int Discard(List<OpenLetter> letters, LetterBox box)
    {
        letters.ForEach(box.Close);
        Notices.Say($"Discarded {letters.Count}.");
        return ExitStatus.Done;
    }

    private static int Replay(List<OpenLetter> letters, LetterBox box, Settings settings, CancellationToken cancellation)
    {
        Topic? TopicOf(OpenLetter open) =>
            Topic.All.FirstOrDefault(topic => topic.Reader is not null && $"{settings.TopicPrefix}.{topic.Name}" == open.Letter.Topic);

        using var client = new PipelineClient(settings, Machine.Clock, Notices.Say, letters.Select(TopicOf).OfType<Topic>().Distinct());
        var sent = 0;
        foreach (var open in letters)
        {
            try
            {
                var topic = TopicOf(open) ?? throw new BadMessageException($"No worker of this deployment reads {open.Letter.Topic}.");
                client.Send(topic, open.Id, box.ValueOf(open), cancellation);
                sent++;
                if (box.HasStore)
                {
                    box.Close(open);
                }
            }
            catch (Exception fault) when (fault is BadMessageException or CorruptObjectException or BrokerUnavailableException)
            {
                Notices.Say($"{open.Id}: {fault.Message}");
            }
        }

        Notices.Say($"Replayed {sent} of {letters.Count}.{(box.HasStore || sent == 0 ? "" : " Without --store they stay in the list.")}");
        return sent == letters.Count ? ExitStatus.Done : ExitStatus.Failed;
    }
}
