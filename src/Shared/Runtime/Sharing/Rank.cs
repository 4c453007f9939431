using System.Globalization;
using Wavemend.Contracts;
using Wavemend.Runtime.Kafka;
using Wavemend.Runtime.Storage;

namespace Wavemend.Runtime.Sharing;

/// <summary>A job's place in the queue: the higher priority goes first, and then the job that came first.</summary>
/// <remarks>
/// The store keeps one empty object for each priority that the job was sent with, and messages carry it in their headers.
/// </remarks>
internal readonly record struct Rank(int Priority, DateTimeOffset Since)
{
    private const string PriorityHeader = "wavemend-priority", SinceHeader = "wavemend-since";

    public Dictionary<string, string> Headers => new()
    {
        [PriorityHeader] = Priority.ToString(CultureInfo.InvariantCulture),
        [SinceHeader] = Since.ToString("O", CultureInfo.InvariantCulture),
    };

    /// <summary>A message without the headers counts from when it was sent.</summary>
    public static Rank Of(Received message) => new(
        int.TryParse(message.Headers.GetValueOrDefault(PriorityHeader), CultureInfo.InvariantCulture, out var priority) ? priority : 0,
        DateTimeOffset.TryParse(message.Headers.GetValueOrDefault(SinceHeader), CultureInfo.InvariantCulture, out var since)
            ? since
            : message.Sent);

    /// <summary>Null for a job that the first release accepted.</summary>
    public static Rank? In(IStore store, StoreKey folder) =>
        store.List(folder).Where(entry => entry.Key.NumberIn(folder) is not null).ToList() is [_, ..] marks
            ? new(marks.Max(mark => mark.Key.NumberIn(folder)!.Value) - Limits.Priority, marks.Min(mark => mark.Written))
            : null;

    /// <summary>A priority below the job's present one changes nothing.</summary>
    public static void Raise(IStore store, StoreKey folder, int priority) =>
        store.Add(folder.Numbered(priority + Limits.Priority), ReadOnlyMemory<byte>.Empty);
}
