using System.Globalization;
using Wavemend.Numerics;

namespace Wavemend.Science.Tests.Numerics;

public class ThreadsTests
{
    [Fact]
    public void Map_SeveralItemsThrow_ThrowsTheFirstItemsOwnException()
    {
        var fault = Assert.Throws<FormatException>(
            () => Threads.Map([.. Enumerable.Range(0, 1000)], i => i < 499 ? i : throw new FormatException($"{i}")));

        Assert.Equal("499", fault.Message);
    }

    [Fact]
    public void Map_NestedDeeperThanThereAreThreads_EndsWithEveryResultInItsPlace()
    {
        static int[] Leaves(int first, int depth) => depth == 0
            ? [first]
            : [.. Threads.Map([0, 1, 2], branch => Leaves(3 * first + branch, depth - 1)).SelectMany(leaves => leaves)];

        Assert.Equal(Enumerable.Range(0, 2187), Leaves(0, depth: 7));
    }

    [Fact]
    public void For_OneItemHoldsItsThread_TheOtherThreadsTakeAllTheRest()
    {
        using var rest = new CountdownEvent(Environment.ProcessorCount > 1 ? 99 : 0);

        Threads.For(rest.InitialCount + 1, i =>
        {
            if (i == 0)
            {
                Assert.True(rest.Wait(TimeSpan.FromMinutes(2), TestContext.Current.CancellationToken));
            }
            else
            {
                rest.Signal();
            }
        });
    }

    [Fact]
    public void For_OnEveryCore_BorrowsNoPoolThreadAndKeepsEachCallersCulture()
    {
        foreach (var separator in new[] { ",", ";" })
        {
            var culture = (CultureInfo)CultureInfo.InvariantCulture.Clone();
            culture.NumberFormat.NumberDecimalSeparator = separator;
            CultureInfo.CurrentCulture = culture;
            var caller = Thread.CurrentThread;
            using var together = new Barrier(Environment.ProcessorCount);

            Threads.For(Environment.ProcessorCount, _ =>
            {
                Assert.True(together.SignalAndWait(TimeSpan.FromMinutes(2), TestContext.Current.CancellationToken));
                Assert.True(Thread.CurrentThread == caller || !Thread.CurrentThread.IsThreadPoolThread);
                Assert.Equal($"1{separator}5", $"{1.5}");
            });
        }
    }

    [Fact]
    public void RandomStream_DependsOnSeedAndPurposeAlone()
    {
        Assert.Equal(new RandomStream(1, "a").Gaussians(3), new RandomStream(1, "a").Gaussians(3));
        Assert.NotEqual(new RandomStream(1, "a").Gaussians(3), new RandomStream(1, "b").Gaussians(3));
        Assert.NotEqual(new RandomStream(1, "a").Gaussians(3), new RandomStream(2, "a").Gaussians(3));
    }
}
