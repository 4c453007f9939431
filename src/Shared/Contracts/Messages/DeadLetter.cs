using Wavemend.Contracts.Arrow;

namespace Wavemend.Contracts.Messages;

/// <summary>A message that could not be used, with where it came from and why.</summary>
/// <param name="Value">Its bytes, or null if they are too many to send and <see cref="Whole"/> holds them.</param>
internal sealed record DeadLetter(string Topic, int Partition, long Offset, string Reason, byte[]? Value)
{
    public static readonly ArrowFormat Format = new("dead-letter", 1);

    /// <summary>The same dead letter in the store, with its value.</summary>
    public ObjectReference? Whole { get; init; }

    public static ArrowDocument Write(DeadLetter letter) => new(Format,
    [
        ArrowColumn.Texts("topic", letter.Topic),
        ArrowColumn.Integers("partition", letter.Partition),
        ArrowColumn.Integers("offset", letter.Offset),
        ArrowColumn.Texts("reason", letter.Reason),
        ArrowColumn.Blobs("value", [letter.Value]),
        .. ObjectReference.Columns(letter.Whole),
    ]);

    public static DeadLetter Read(ReadOnlyMemory<byte> bytes)
    {
        var table = ArrowTable.Read(bytes, Format);
        var (topic, reason) = (table.Text("topic"), table.Text("reason"));
        var letter = new DeadLetter(topic, table.Count("partition"), (long)table.Numbers("offset")[0], reason, table.Blobs("value")[0])
        {
            Whole = ObjectReference.Find(table),
        };
        return letter is { Value: null, Whole: null }
            ? throw new InvalidInputException("value", "there is neither a value nor a key", "Give one of them.")
            : letter;
    }
}
