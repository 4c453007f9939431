using Wavemend.Numerics.Devices.Cpu;

namespace Wavemend.Numerics.Devices;

/// <summary>The device of every machine: vector code on the processor's threads. It holds no state.</summary>
internal sealed class CpuDevice : IComputeDevice
{
    public string Name => "cpu";

    public double[][] InnerProducts(IReadOnlyList<double[]> left, IReadOnlyList<double[]> right)
    {
        if (left.Count < right.Count)
        {
            // The shorter list is the one to keep in the cache.
            var transposed = InnerProducts(right, left);
            return [.. Enumerable.Range(0, left.Count).Select(i => Array.ConvertAll(transposed, row => row[i]))];
        }

        var result = Block.Zeros(left.Count, right.Count);
        var gram = ReferenceEquals(left, right);
        DotProducts.Add(result, 1, Block.Of(left), Block.Of(right), lowerOnly: gram);
        if (gram)
        {
            result.MirrorLower();
        }

        return result.Rows;
    }

    public void AddCombinations(IReadOnlyList<double[]> targets, IReadOnlyList<double[]> weights, IReadOnlyList<double[]> rows) =>
        Combinations.Add(Block.Of(targets), Block.Of(weights), Block.Of(rows));

    public void Dispose()
    {
    }
}
