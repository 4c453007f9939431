using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Wavemend.Numerics.Devices.Cpu;

/// <summary>targets += weights · rows where there are few targets. Memory is then the limit, so rows are read where they lie.</summary>
internal static class ThinCombinations
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Add(Block targets, Block weights, Block rows)
    {
        var j = 0;
        for (; j + 4 <= rows.Height; j += 4)
        {
            for (var i = 0; i < targets.Height; i++)
            {
                AddFourRows(targets[i], weights[i].Slice(j, 4), rows[j], rows[j + 1], rows[j + 2], rows[j + 3]);
            }
        }

        for (; j < rows.Height; j++)
        {
            for (var i = 0; i < targets.Height; i++)
            {
                TensorPrimitives.MultiplyAddEstimate(rows[j], weights[i][j], targets[i], targets[i]);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AddFourRows(
        Span<double> target, Span<double> w, Span<double> r0, Span<double> r1, Span<double> r2, Span<double> r3)
    {
        Vector<double> w0 = new(w[0]), w1 = new(w[1]), w2 = new(w[2]), w3 = new(w[3]);
        var whole = target.Length - target.Length % Vector<double>.Count;
        for (nuint k = 0; k < (nuint)whole; k += (nuint)Vector<double>.Count)
        {
            var sum = Vector.MultiplyAddEstimate(w0, Load(r0, k), Load(target, k));
            sum = Vector.MultiplyAddEstimate(w1, Load(r1, k), sum);
            sum = Vector.MultiplyAddEstimate(w2, Load(r2, k), sum);
            Vector.MultiplyAddEstimate(w3, Load(r3, k), sum).StoreUnsafe(ref MemoryMarshal.GetReference(target), k);
        }

        for (var k = whole; k < target.Length; k++)
        {
            target[k] += w[0] * r0[k] + w[1] * r1[k] + w[2] * r2[k] + w[3] * r3[k];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> Load(Span<double> row, nuint k) => Vector.LoadUnsafe(ref MemoryMarshal.GetReference(row), k);
}
