using Wavemend.Fixtures;
using Wavemend.Inference.Jobs;
using Wavemend.Numerics.Devices;
using Wavemend.Runtime.Steps;
using Wavemend.Runtime.Storage;

namespace Wavemend.Pipeline.Tests.Jobs;

public class StoredJobCacheTests
{
    [Fact]
    public void GetOrAdd_OnADeviceThatHasBroken_StoresNothing()
    {
        using var folder = new TemporaryFolder();
        using var store = new FolderStore(folder.Root);
        var prefix = new StoreKey("cache");
        static NamedArrays Make() => new NamedArrays().Add("x", 7);

        Assert.Throws<DeviceFaultException>(() => new StoredJobCache(store, prefix, new BrokenDevice()).GetOrAdd("wrong", Make));
        new StoredJobCache(store, prefix, new CpuDevice()).GetOrAdd("right", Make);

        Assert.Equal("right.arrows", Assert.Single(store.List(prefix)).Key.Name);
    }

    private sealed class BrokenDevice : IComputeDevice
    {
        public string Name => "broken";

        public double[][] InnerProducts(IReadOnlyList<double[]> left, IReadOnlyList<double[]> right) => throw new NotSupportedException();

        public void AddCombinations(IReadOnlyList<double[]> targets, IReadOnlyList<double[]> weights, IReadOnlyList<double[]> rows) =>
            throw new NotSupportedException();

        public IMatrixSpace Reserve(long numbers) => throw new NotSupportedException();

        public void RequireSound() => throw new DeviceFaultException(Name, "its answers are wrong");

        public void Dispose()
        {
        }
    }
}
