using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Wavemend.Numerics.Vectors;

namespace Wavemend.Numerics.Devices.Cpu;

/// <summary>targets += weights · rows where there are few targets. Memory is then the limit, so rows are read where they lie.</summary>
internal static class ThinCombinations<T>
    where T : unmanaged, ILanes<T>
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
                RowKernels.Mix(1, targets[i], weights[i][j], rows[j], targets[i]);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AddFourRows(
        Span<double> target, Span<double> w, Span<double> r0, Span<double> r1, Span<double> r2, Span<double> r3)
    {
        T w0 = w[0], w1 = w[1], w2 = w[2], w3 = w[3];
        var whole = target.Length - target.Length % T.Count;
        for (nuint k = 0; k < (nuint)whole; k += (nuint)T.Count)
        {
            var sum = T.MultiplyAdd(w0, At(r0, k), At(target, k));
            sum = T.MultiplyAdd(w1, At(r1, k), sum);
            sum = T.MultiplyAdd(w2, At(r2, k), sum);
            At(target, k) = T.MultiplyAdd(w3, At(r3, k), sum);
        }

        for (var k = whole; k < target.Length; k++)
        {
            target[k] += w[0] * r0[k] + w[1] * r1[k] + w[2] * r2[k] + w[3] * r3[k];
        }
    }

    [MethodImpl(Compile.Inline)]
    private static ref T At(Span<double> row, nuint k) => ref Lanes.At<T>(ref MemoryMarshal.GetReference(row), k);
}
