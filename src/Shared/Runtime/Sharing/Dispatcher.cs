using Wavemend.Runtime.Kafka;
using Wavemend.Runtime.Monitoring;
using Wavemend.Runtime.Storage;
using Wavemend.Runtime.Workers;

namespace Wavemend.Runtime.Sharing;

/// <summary>
/// Chooses this worker's next work, from the backlog and from the leases that other workers have lost, and claims it. Every worker
/// chooses for itself by the same rules, and the store settles their races.
/// </summary>
internal sealed class Dispatcher(IWorker worker, Topic topic, Services services, WorkerHealth health, Backlog backlog)
{
    private static readonly TimeSpan Tick = TimeSpan.FromMilliseconds(500);

    private readonly Capacity capacity = new(services.Clock);
    private readonly LeaseWatch watch = new(TimeSpan.FromSeconds(services.Settings.LeaseS), services.Clock);

    /// <summary>Workers go through a batch in different orders, so that they seldom race for one call.</summary>
    private readonly int salt = Random.Shared.Next();

    private List<Offer> orphans = [];

    public void Run(CancellationToken stop)
    {
        using var onStop = stop.Register(backlog.Wake);
        var store = new Work(services, health, stop).Store;
        var leases = new Leases(store, topic);
        var tick =
            TimeSpan.FromTicks(Math.Min(Tick.Ticks, LeaseWatch.IntervalOf(TimeSpan.FromSeconds(services.Settings.LeaseS)).Ticks / 2));
        using var crew = new Crew(worker, topic, services, health, backlog.Wake, stop);
        try
        {
            for (; !stop.IsCancellationRequested; backlog.Wait(tick))
            {
                foreach (var ended in crew.Collect())
                {
                    capacity.Remove(ended);
                    capacity.Step?.Wake();
                }

                Choose(store, leases, crew, stop);
            }
        }
        catch (OperationCanceledException) when (stop.IsCancellationRequested)
        {
            // The store was away when the worker was stopped.
        }
    }

    private void Choose(IStore store, Leases leases, Crew crew, CancellationToken stop)
    {
        // Messages first: one that came after the listing may be about a lease that has ended since.
        var queued = backlog.Items();
        if (!watch.IsLookDue && !queued.Exists(item => CanUse(new(item))) && !orphans.Exists(CanUse))
        {
            return;
        }

        // A damaged claim has lost its message. The sweep announces that work again.
        var holdings = leases.Holdings(damaged: lease => leases.Release(lease.Name, lease.Generation));
        watch.Saw(holdings.Select(holding => holding.Lease));
        orphans = [.. holdings.Where(IsOrphan).Select(holding => new Offer(holding.Item, holding.Lease))];
        var calls = holdings.Where(holding => holding.Item.Model is not null && !watch.IsFree(holding.Lease))
            .CountBy(holding => holding.Item.Job!)
            .ToDictionary();
        int RunningCalls(WorkItem item) => item.Model is null ? 0 : calls.GetValueOrDefault(item.Job!);

        var offers = new PriorityQueue<Offer, (int, int, DateTimeOffset, int)>();
        (int, int, DateTimeOffset, int) Place(WorkItem item) =>
            (-item.Rank.Priority, RunningCalls(item), item.Rank.Since, HashCode.Combine(salt, item.Name));
        offers.EnqueueRange(Unclaimed(queued, holdings).Concat(orphans).Where(CanUse).Select(offer => (offer, Place(offer.Item))));
        while (!stop.IsCancellationRequested && offers.TryDequeue(out var offer, out var place))
        {
            var item = offer.Item;
            if (!CanUse(offer) || (RunningCalls(item) > 0 && !capacity.LendsTo(item)))
            {
                continue;
            }

            if (place != Place(item))
            {
                // Its job has just got a process, and the other jobs' calls go first now.
                offers.Enqueue(offer, Place(item));
            }
            else if (Pursue(offer, store, leases, crew) && item.Model is not null)
            {
                calls[item.Job!] = RunningCalls(item) + 1;
            }
        }
    }

    private bool IsOrphan(Holding holding) =>
        watch.IsFree(holding.Lease) && capacity.Turns.All(turn => turn.Item.Name != holding.Lease.Name);

    private bool CanUse(Offer offer) =>
        capacity.HasRoom(offer.Item, offer.Crashes) || (offer.Item.IsStep && capacity.Step?.GivesWayTo(offer.Item) == true);

    /// <summary>
    /// A claim answers for its own message. Another message of that name waits, such as another job's call at the same point.
    /// </summary>
    private IEnumerable<Offer> Unclaimed(List<WorkItem> queued, List<Holding> holdings)
    {
        var claimed = holdings.ToDictionary(holding => holding.Lease.Name, holding => holding.Item.Message.Value);
        foreach (var item in queued)
        {
            if (!claimed.TryGetValue(item.Name, out var value))
            {
                yield return new(item);
            }
            else if (value.AsSpan().SequenceEqual(item.Message.Value))
            {
                backlog.Remove(item);
            }
        }
    }

    /// <summary>True if some worker, this or another, is now on it.</summary>
    private bool Pursue(Offer offer, IStore store, Leases leases, Crew crew)
    {
        var (item, generation) = (offer.Item, offer.Lost?.Generation + 1 ?? 0);
        if (offer.Lost is null && (item.HasOutput(store) || new StoredLetters(store).Holds(services.Cluster.NameOf(topic), item.Message)))
        {
            backlog.Remove(item);
            return false;
        }

        if (!capacity.HasRoom(item, offer.Crashes))
        {
            capacity.Step?.Displace();
            return false;
        }

        if (capacity.Turns.Any(turn => turn.Item.Name == item.Name))
        {
            return false;
        }

        orphans.Remove(offer);
        if (leases.TryClaim(item, generation, services.Cluster.Process))
        {
            var turn = new Turn(item, generation, offer.Crashes, services.Clock) { ModelTakes = calls => Widen(item.Model!, calls) };
            backlog.Remove(item);
            capacity.Add(turn);
            crew.Start(turn);
        }

        return true;
    }

    private void Widen(string model, int calls)
    {
        capacity.ModelTakes(model, calls);
        backlog.Wake();
    }

    /// <param name="Lost">The lease that ran out or was handed back, if the item comes from one.</param>
    private sealed record Offer(WorkItem Item, Lease? Lost = null)
    {
        public int Crashes => Lost?.Unreturned ?? 0;
    }
}
