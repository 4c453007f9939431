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
    public void RandomStream_DependsOnSeedAndPurposeAlone()
    {
        Assert.Equal(new RandomStream(1, "a").Gaussians(3), new RandomStream(1, "a").Gaussians(3));
        Assert.NotEqual(new RandomStream(1, "a").Gaussians(3), new RandomStream(1, "b").Gaussians(3));
        Assert.NotEqual(new RandomStream(1, "a").Gaussians(3), new RandomStream(2, "a").Gaussians(3));
    }
}
