using Wavemend.Runtime.Storage;

namespace Wavemend.Runtime.Sharing;

/// <summary>
/// Tells which leases have run out, by how long this worker has seen them stand still. No two clocks are compared. A time in which it
/// could not look counts for little, since the holder may not have reached the store either.
/// </summary>
internal sealed class LeaseWatch(TimeSpan term, TimeProvider clock)
{
    private Dictionary<StoreEntry, TimeSpan> still = [];
    private long lastLook = clock.GetTimestamp();

    /// <summary>How often a holder renews, and how often the others look.</summary>
    public static TimeSpan IntervalOf(TimeSpan term) => term / 6;

    public bool IsLookDue => clock.GetElapsedTime(lastLook) >= IntervalOf(term);

    public void Saw(IEnumerable<Lease> leases)
    {
        var passed = TimeSpan.FromTicks(Math.Min(clock.GetElapsedTime(lastLook).Ticks, 2 * IntervalOf(term).Ticks));
        lastLook = clock.GetTimestamp();
        still = leases.Select(lease => lease.Newest)
            .ToDictionary(newest => newest, newest => still.TryGetValue(newest, out var time) ? time + passed : default);
    }

    public bool IsFree(Lease lease) => lease.IsHandedBack || still.GetValueOrDefault(lease.Newest) >= term;
}
