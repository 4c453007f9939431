using Wavemend.Numerics.Devices.Cpu;

namespace Wavemend.Numerics.Devices;

/// <summary>The device of every machine: vector code on the processor's threads. It holds no state.</summary>
internal sealed class CpuDevice : IComputeDevice
{
    public string Name => "cpu";

    public double[][] InnerProducts(IReadOnlyList<double[]> left, IReadOnlyList<double[]> right) =>
        InnerProducts(left, right, CpuProducts.AddDots);

    public void AddCombinations(IReadOnlyList<double[]> targets, IReadOnlyList<double[]> weights, IReadOnlyList<double[]> rows) =>
        CpuProducts.AddCombinations(Block.Of(targets), Block.Of(weights), Block.Of(rows));

    public IMatrixSpace Reserve(long numbers) => new HostSpace(CpuProducts.AddDots);

    public void Dispose()
    {
    }

    /// <summary>Inner products by any device's product. A Gram matrix costs half, and is exactly symmetric.</summary>
    public static double[][] InnerProducts(IReadOnlyList<double[]> left, IReadOnlyList<double[]> right, BlockProduct product)
    {
        var result = Block.Zeros(left.Count, right.Count);
        var gram = ReferenceEquals(left, right);
        product(result, 1, Block.Of(left), Block.Of(right), lowerOnly: gram);
        if (gram)
        {
            result.MirrorLower();
        }

        return result.Rows;
    }
}
