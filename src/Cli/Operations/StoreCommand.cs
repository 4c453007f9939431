using System.CommandLine;
using Wavemend.Cli.Options;
using Wavemend.Cli.Pipeline;
using Wavemend.Ingest;
using Wavemend.Runtime.Storage;

namespace Wavemend.Cli.Operations;

/// <summary>Keeps the store from growing without end.</summary>
internal static class StoreCommand
{
    /// <summary>A century, which is as good as for ever.</summary>
    private const double MostDays = 36_500;

    public static Command Create() => new("store", "Look after the pipeline's store.") { Prune() };

    private static Command Prune()
    {
        var age = NumberOption.Create("--older-than-days", "days", "Only what was written more than this long ago.");
        var dryRun = new Option<bool>("--dry-run") { Description = "List what would be deleted, and delete nothing." };
        age.Required = true;
        var command = new Command(
            "prune", "Delete old segments, accurate calls, models and caches that no open or recent job needs.") { age, dryRun };
        var (printing, settings) = (new Printing(command), new SettingsOptions(command, "brokers", "store"));
        command.SetAction((line, cancellation) =>
        {
            var days = line.GetValue(age) is >= 0 and <= MostDays and var given
                ? given
                : throw new InvalidInputException(age.Name, "it is out of range", $"Give 0 to {MostDays} days.");
            using var store = Stores.OpenExisting(settings.Read(line));
            var (objects, bytes) = (0L, 0L);
            foreach (var entry in Pruning.Expired(store, Machine.Clock.GetUtcNow().AddDays(-days)))
            {
                cancellation.ThrowIfCancellationRequested();
                if (!line.GetValue(dryRun))
                {
                    store.Delete(entry.Key);
                }

                printing.Print(line, new { Key = $"{entry.Key}", entry.Bytes }, $"{entry.Bytes,12}  {entry.Key}");
                (objects, bytes) = (objects + 1, bytes + entry.Bytes);
            }

            Notices.Say($"{(line.GetValue(dryRun) ? "Would delete" : "Deleted")} {objects} objects, {bytes / 1e6:F1} MB.");
            return Task.CompletedTask;
        });
        return command;
    }
}
