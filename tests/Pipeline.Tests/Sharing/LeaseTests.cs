using Wavemend.Contracts.Messages;
using Wavemend.Fixtures;
using Wavemend.Runtime.Kafka;
using Wavemend.Runtime.Sharing;
using Wavemend.Runtime.Storage;

namespace Wavemend.Pipeline.Tests.Sharing;

public sealed class LeaseTests : IDisposable
{
    private static readonly WorkItem Item = ItemOf('a');

    private readonly TemporaryFolder folder = new();
    private readonly SteppedClock clock = new();
    private readonly Leases leases;

    public LeaseTests() => leases = new(new FolderStore(folder.Root), Topic.TrainingRequests);

    public void Dispose() => folder.Dispose();

    [Fact]
    public void TryClaim_ByManyAtOnce_HasOneWinnerWhoMayAskAgain()
    {
        var winner = Assert.Single(Enumerable.Range(0, 8).AsParallel().Where(worker => leases.TryClaim(Item, 0, $"{worker}")));

        Assert.True(leases.TryClaim(Item, 0, $"{winner}"));
        var holding = Assert.Single(leases.Holdings());
        Assert.Equal(($"{winner}", Item.Step), (holding.Worker, holding.Item.Step));
    }

    [Fact]
    public void Lease_CountsDeathsButNotHandingBack_AndOnlyItsLastHolderReleasesIt()
    {
        leases.TryClaim(Item, 0, "dies");
        leases.TryClaim(Item, 1, "stops");
        leases.HandBack(Item.Name, 1);
        Assert.Equal((1, true), (leases.List()[0].Unreturned, leases.List()[0].IsHandedBack));
        leases.TryClaim(Item, 2, "lives");
        leases.Renew(Item.Name, 2, count: 0);

        leases.Release(Item.Name, 0);
        Assert.Equal(
            ("lives", 2, false), leases.Holdings().Select(one => (one.Worker, one.Lease.Unreturned, one.Lease.IsHandedBack)).Single());

        leases.Release(Item.Name, 2);
        Assert.Empty(Directory.GetFiles(folder.PathTo("leases/trainer")));
    }

    [Fact]
    public void Watch_FreesALeaseOnlyAfterAWholeTermOfSeeingItStandStill()
    {
        var watch = new LeaseWatch(TimeSpan.FromSeconds(30), clock);
        bool IsFreeAfter(int seconds)
        {
            clock.Seconds += seconds;
            watch.Saw(leases.List());
            return watch.IsFree(leases.List()[0]);
        }

        leases.TryClaim(Item, 0, "holder");
        for (var count = 0; count < 12; count++)
        {
            leases.Renew(Item.Name, 0, count);
            Assert.False(IsFreeAfter(5) || IsFreeAfter(10));
        }

        // An hour in which it could not look counts as ten seconds.
        Assert.Equal([false, false, true], [IsFreeAfter(3600), IsFreeAfter(5), IsFreeAfter(5)]);
        Assert.Equal(3, Directory.GetFiles(folder.PathTo("leases/trainer")).Length);
    }

    [Fact]
    public void Capacity_KeepsTwoJobsSuspectsApart_AndLendsNoProcessWhileOtherStepsKeepItBusy()
    {
        var capacity = new Capacity(clock);
        var step = new Turn(ItemOf('a'), generation: 2, crashes: 2, clock);
        var (own, other) = (ItemOf('a', call: 0), ItemOf('b', call: 0));
        capacity.Add(step);

        Assert.Equal([true, true, false], [capacity.HasRoom(own, 2), capacity.HasRoom(other, 1), capacity.HasRoom(other, 2)]);
        capacity.Remove(step);
        Assert.Equal([true, false], [capacity.LendsTo(own), capacity.LendsTo(other)]);
        clock.Seconds += 4;
        Assert.True(capacity.LendsTo(other));
    }

    private static WorkItem ItemOf(char job, int? call = null)
    {
        var message =
            new StepMessage(new(job, 32), 0, new("key", "00")) { Call = call is null ? null : new(call.Value, "model", $"{job}") };
        return new(new(Topic.TrainingRequests, 0, 0, message.Write(StepMessage.RequestFormat).ToBytes()));
    }

    private sealed class SteppedClock : TimeProvider
    {
        public long Seconds { get; set; } = 1;

        public override long TimestampFrequency => 1;

        public override long GetTimestamp() => Seconds;
    }
}
