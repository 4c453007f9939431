using System.Runtime.CompilerServices;
using Wavemend.Fixtures;
using Wavemend.Inference.Jobs;
using Wavemend.Runtime.Local;

namespace Wavemend.Pipeline.Tests.Jobs;

public class SpillingCacheTests
{
    [Theory]
    [InlineData(8, true)]
    [InlineData(1000, false)]
    public void Entry_LeavesMemoryOnlyIfLarge_AndComesBackTheSame(long largeBytes, bool leaves)
    {
        using var folder = new TemporaryFolder();
        using (var cache = new SpillingCache(folder.Root, largeBytes))
        {
            var row = Add(cache, "first", 1);
            Add(cache, "second", 2);
            GC.Collect();

            Assert.Equal(leaves, !row.IsAlive);
            var arrays = cache.GetOrAdd("first", () => throw new InvalidOperationException("It was made again."));
            Assert.Equal([[1, 2, 3], [], [-1]], arrays.Rows("rows"));
            Assert.Empty(arrays.Rows("none"));
            Assert.Same(arrays.Row("rows"), cache.GetOrAdd("first", () => new()).Row("rows"));
        }

        Assert.Empty(Directory.GetFiles(folder.Root));
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static WeakReference Add(SpillingCache cache, string name, double x) => new(cache.GetOrAdd(
        name, () => new NamedArrays().Add("rows", [[x, 2 * x, 3 * x], [], [-x]]).Add("none", Array.Empty<double[]>())).Row("rows"));
}
