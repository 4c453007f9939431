using Wavemend.Contracts.Messages;
using Wavemend.Runtime.Kafka;
using Wavemend.Runtime.Storage;

namespace Wavemend.Runtime.Workers;

/// <summary>The dead letters in the store, where they stay until an operator replays or discards them.</summary>
internal sealed class StoredLetters(IStore store)
{
    public static readonly StoreKey Folder = new("dead-letters");

    private const string OpenEnding = ".arrows", ClosedEnding = ".closed";

    /// <summary>The same for a letter in the store and for its copy on the topic.</summary>
    public static string NameOf(DeadLetter letter) => letter.Value is { } value
        ? NameOf(letter.Topic, letter.Partition, letter.Offset, value)
        : StoreKey.TryParse(letter.Whole!.Key, out var key) ? key.Name.Split('.')[0] : StoreKey.NameFor(letter.Whole.Key);

    public bool Holds(string topic, Received message) =>
        store.Contains(KeyOf(NameOf(topic, message.Partition, message.Offset, message.Value)));

    public ObjectReference Keep(DeadLetter letter)
    {
        var key = KeyOf(NameOf(letter));
        return key.Refer(store.Put(key, DeadLetter.Write(letter)).Bytes);
    }

    /// <exception cref="CorruptObjectException">It is missing or damaged.</exception>
    public DeadLetter Read(string name) => store.Require(KeyOf(name), DeadLetter.Read);

    /// <summary>The open letters with their times, oldest first, and the names of the closed ones.</summary>
    public (List<(string Name, DateTimeOffset Time)> Open, HashSet<string> Closed) List()
    {
        var byEnding = store.List(Folder).OrderBy(entry => entry.Written).ToLookup(
            entry => Path.GetExtension(entry.Key.Name), entry => (Name: Path.GetFileNameWithoutExtension(entry.Key.Name), entry.Written));
        return ([.. byEnding[OpenEnding]], [.. byEnding[ClosedEnding].Select(entry => entry.Name)]);
    }

    /// <summary>A marker stays, since the copy on the topic cannot be deleted.</summary>
    public void Close(string name)
    {
        store.Add(Folder / $"{name}{ClosedEnding}", ReadOnlyMemory<byte>.Empty);
        store.Delete(KeyOf(name));
    }

    /// <summary>Offsets start again when a broker comes back empty, so the place alone would not do as a name.</summary>
    private static string NameOf(string topic, int partition, long offset, byte[] value) =>
        StoreKey.NameFor($"{ObjectReference.To($"{topic}/{partition}/{offset}", value)}");

    private static StoreKey KeyOf(string name) => Folder / $"{name}{OpenEnding}";
}
