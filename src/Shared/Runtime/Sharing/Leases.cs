using System.Globalization;
using Wavemend.Contracts.Arrow;
using Wavemend.Contracts.Records;
using Wavemend.Runtime.Kafka;
using Wavemend.Runtime.Storage;

namespace Wavemend.Runtime.Sharing;

/// <summary>The latest claim on a work item, as one listing shows it.</summary>
/// <param name="Generation">How many workers held it before.</param>
/// <param name="Unreturned">How many of its holders, the present one included, have not handed it back.</param>
/// <param name="Claim">The object with the message.</param>
/// <param name="Newest">That, or its holder's latest renewal.</param>
internal sealed record Lease(string Name, int Generation, int Unreturned, bool IsHandedBack, StoreEntry Claim, StoreEntry Newest);

/// <summary>A lease with what its claim says.</summary>
internal sealed record Holding(Lease Lease, string Worker, WorkItem Item);

/// <summary>
/// Who works on which of a topic's items. A claim is the object <c>NAME.GENERATION.arrows</c>, so the store's first write settles every
/// race. Its holder renews it by adding <c>NAME.GENERATION.COUNT</c>, and hands it back by adding <c>NAME.GENERATION.free</c>.
/// </summary>
internal sealed class Leases(IStore store, Topic topic)
{
    private const string ClaimEnding = "arrows", FreeEnding = "free";

    private readonly StoreKey folder = new StoreKey("leases") / topic.Reader!;

    /// <summary>Claims never change, so each is read once.</summary>
    private Dictionary<StoreEntry, Holding?> known = [];

    public List<Lease> List() =>
    [
        .. from objects in Objects().GroupBy(one => one.Name)
           let claims = objects.Where(one => one.Ending == ClaimEnding).ToList()
           where claims.Count > 0
           let last = claims.MaxBy(claim => claim.Generation)
           let freed = objects.Where(one => one.Ending == FreeEnding).Select(one => one.Generation).ToList()
           select new Lease(
               objects.Key,
               last.Generation,
               claims.Count(claim => !freed.Contains(claim.Generation)),
               freed.Contains(last.Generation),
               last.Entry,
               objects.Where(one => one.Generation == last.Generation).MaxBy(one => CountOf(one.Ending)).Entry),
    ];

    /// <summary>The leases with their claims, but for those that only a later release can read. One thread at a time may ask.</summary>
    /// <param name="damaged">Told of a lease whose claim is damaged.</param>
    public List<Holding> Holdings(Action<Lease>? damaged = null)
    {
        var leases = List();
        known = leases.ToDictionary(lease => lease.Claim, lease => known.GetValueOrDefault(lease.Claim) ?? Read(lease, damaged));
        return [.. leases.Where(lease => known[lease.Claim] is not null).Select(lease => known[lease.Claim]! with { Lease = lease })];
    }

    /// <summary>A write that was tried again may have won the first time, so the bytes are compared.</summary>
    public bool TryClaim(WorkItem item, int generation, string worker)
    {
        var (key, message) = (KeyOf(item.Name, generation, ClaimEnding), item.Message);
        var mine = SealedObjects.Seal(
            key, Claim.Stored.Write(new(worker, message.Partition, message.Offset, message.Sent, message.Headers, message.Value)));
        return store.Add(key, mine).Span.SequenceEqual(mine.Span);
    }

    /// <summary>The renewal before this one stays, so that a listing that races with this finds at least one.</summary>
    public void Renew(string name, int generation, int count)
    {
        store.Add(KeyOf(name, generation, $"{count}"), ReadOnlyMemory<byte>.Empty);
        if (count >= 2)
        {
            store.Delete(KeyOf(name, generation, $"{count - 2}"));
        }
    }

    /// <summary>Lets another worker take the item at once, with no crash counted.</summary>
    public void HandBack(string name, int generation) => store.Add(KeyOf(name, generation, FreeEnding), ReadOnlyMemory<byte>.Empty);

    /// <summary>
    /// Removes the lease, unless a later holder has it. The last claim goes after the earlier ones and before its renewals.
    /// </summary>
    public void Release(string name, int generation)
    {
        var objects = Objects().Where(one => one.Name == name).ToList();
        if (objects.TrueForAll(one => one.Generation <= generation || one.Ending != ClaimEnding))
        {
            foreach (var one in objects.OrderBy(one => (one.Generation, one.Ending != ClaimEnding)))
            {
                store.Delete(one.Entry.Key);
            }
        }
    }

    private static int CountOf(string ending) => int.TryParse(ending, CultureInfo.InvariantCulture, out var count) ? count : -1;

    private Holding? Read(Lease lease, Action<Lease>? damaged)
    {
        try
        {
            return store.Find(lease.Claim.Key, Claim.Stored.Read) is var (worker, partition, offset, sent, headers, value)
                ? new(lease, worker, new(new(topic, partition, offset, value) { Sent = sent, Headers = headers }))
                : null;
        }
        catch (CorruptObjectException)
        {
            damaged?.Invoke(lease);
            return null;
        }
        catch (NewerFormatException)
        {
            return null;
        }
    }

    private StoreKey KeyOf(string name, int generation, string ending) => folder / $"{name}.{generation}.{ending}";

    private IEnumerable<(string Name, int Generation, string Ending, StoreEntry Entry)> Objects()
    {
        foreach (var entry in store.List(folder))
        {
            if (entry.Key.Name.Split('.') is [var name, var digits, var ending]
                && int.TryParse(digits, CultureInfo.InvariantCulture, out var generation))
            {
                yield return (name, generation, ending, entry);
            }
        }
    }
}
