using Wavemend.Cli.Pipeline;
using Wavemend.Contracts.Arrow;
using Wavemend.Contracts.Messages;
using Wavemend.Faults;
using Wavemend.Runtime.Clients;
using Wavemend.Runtime.Configuration;
using Wavemend.Runtime.Kafka;
using Wavemend.Runtime.Storage;
using Wavemend.Runtime.Workers;

namespace Wavemend.Cli.Operations;

/// <summary>A dead letter that has been neither replayed nor discarded.</summary>
/// <param name="Name">Its name in the store.</param>
internal sealed record OpenLetter(string Name, DateTimeOffset Time, DeadLetter Letter)
{
    private const int IdDigits = 12;

    public string Id => Name[..Math.Min(IdDigits, Name.Length)];
}

/// <summary>The dead letters in the store, and those that are only on the topic, where the first release left them.</summary>
internal sealed class LetterBox(Settings settings) : IDisposable
{
    private readonly IStore? store = settings.Store is null ? null : Stores.OpenExisting(settings);

    public bool HasStore => store is not null;

    /// <summary>The store's, oldest first, and then the topic's if there are brokers. They are read one at a time.</summary>
    public IEnumerable<OpenLetter> Open(CancellationToken cancellation)
    {
        var (kept, closed) = store is null ? ([], []) : new StoredLetters(store).List();
        var sent = store is null || settings.Brokers is not null
            ? OnTopic(cancellation).Where(letter => !closed.Contains(letter.Name))
            : [];
        return kept.Select(entry => TryRead(entry.Name, entry.Time)).OfType<OpenLetter>().Concat(sent).DistinctBy(letter => letter.Name);
    }

    /// <exception cref="InvalidInputException">An id names none.</exception>
    public List<OpenLetter> Named(string[] ids, CancellationToken cancellation)
    {
        var letters = Open(cancellation).Where(letter => ids.Contains(letter.Id)).Take(ids.Distinct().Count()).ToList();
        InvalidInputException.ThrowIfAny([.. ids.Except(letters.Select(letter => letter.Id)).Select(id =>
            new InputFault("id", $"there is no dead letter {Quote.Short(id)}", "Take one from 'wavemend dead-letters list'."))]);
        return letters;
    }

    /// <summary>The message's bytes. A letter on the topic lacks them if they are many.</summary>
    public byte[] ValueOf(OpenLetter letter) => letter.Letter.Value
        ?? new StoredLetters(store ?? throw Settings.Missing("store")).Read(letter.Name).Value
        ?? throw new BadMessageException("Its key does not name a stored dead letter.");

    public void Close(OpenLetter letter) => new StoredLetters(store ?? throw Settings.Missing("store")).Close(letter.Name);

    public void Dispose() => store?.Dispose();

    private OpenLetter? TryRead(string name, DateTimeOffset time)
    {
        try
        {
            return new(name, time, new StoredLetters(store!).Read(name));
        }
        catch (Exception fault) when (fault is CorruptObjectException or NewerFormatException)
        {
            Notices.Say(fault.Message);
            return null;
        }
    }

    private IEnumerable<OpenLetter> OnTopic(CancellationToken cancellation)
    {
        using var client = new PipelineClient(settings, Machine.Clock, Notices.Say, [Topic.DeadLetters]);
        foreach (var (place, letter) in client.Read(Topic.DeadLetters, DeadLetter.Read, follow: false, cancellation))
        {
            yield return new(StoredLetters.NameOf(letter), place.Sent, letter);
        }
    }
}
