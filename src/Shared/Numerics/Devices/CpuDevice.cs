using System.Numerics.Tensors;

namespace Wavemend.Numerics.Devices;

/// <summary>The device of every machine: vector code on the processor.</summary>
internal sealed class CpuDevice : IComputeDevice
{
    public string Name => "cpu";

    public double[][] InnerProducts(IReadOnlyList<double[]> left, IReadOnlyList<double[]> right) =>
        [.. left.Select(a => right.Select(b => TensorPrimitives.Dot<double>(a, b)).ToArray())];

    public void AddCombinations(IReadOnlyList<double[]> targets, IReadOnlyList<double[]> weights, IReadOnlyList<double[]> rows)
    {
        for (var i = 0; i < targets.Count; i++)
        {
            for (var j = 0; j < rows.Count; j++)
            {
                TensorPrimitives.MultiplyAdd(rows[j], weights[i][j], targets[i], targets[i]);
            }
        }
    }

    public void Dispose()
    {
    }
}
