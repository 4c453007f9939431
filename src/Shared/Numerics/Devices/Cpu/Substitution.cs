using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Wavemend.Numerics.Devices.Cpu;

/// <summary>Forward substitution with a small triangle, for many rows at once: each vector lane solves one of them.</summary>
internal static class Substitution
{
    /// <summary>Independent sums that hide the latency of a fused multiplication.</summary>
    private const int Vectors = 4;

    /// <summary>Replaces each row x by L⁻¹x.</summary>
    public static void Apply(Block rows, Block lower)
    {
        var lanes = Vectors * Vector<double>.Count;
        Pieces.Run(
            Pieces.Count(rows.Height, lanes),
            (long)rows.Height * rows.Width * rows.Width,
            piece => Solve(rows.RowsFrom(piece * lanes, lanes), lower, lanes));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Solve(Block rows, Block lower, int lanes)
    {
        var columns = Scratch.OfThisThread[..(lanes * rows.Width)];
        rows.Interleave(columns, lanes);
        ref var first = ref Unsafe.As<double, Vector<double>>(ref MemoryMarshal.GetReference(columns));
        for (var j = 0; j < rows.Width; j++)
        {
            var weights = lower[j];
            Vector<double> s0 = default, s1 = default, s2 = default, s3 = default;
            ref var x = ref first;
            foreach (var weight in weights[..j])
            {
                var w = new Vector<double>(weight);
                s0 = Vector.MultiplyAddEstimate(w, x, s0);
                s1 = Vector.MultiplyAddEstimate(w, Unsafe.Add(ref x, 1), s1);
                s2 = Vector.MultiplyAddEstimate(w, Unsafe.Add(ref x, 2), s2);
                s3 = Vector.MultiplyAddEstimate(w, Unsafe.Add(ref x, 3), s3);
                x = ref Unsafe.Add(ref x, Vectors);
            }

            var inverse = 1 / weights[j];
            x = (x - s0) * inverse;
            Unsafe.Add(ref x, 1) = (Unsafe.Add(ref x, 1) - s1) * inverse;
            Unsafe.Add(ref x, 2) = (Unsafe.Add(ref x, 2) - s2) * inverse;
            Unsafe.Add(ref x, 3) = (Unsafe.Add(ref x, 3) - s3) * inverse;
        }

        for (var i = 0; i < rows.Height; i++)
        {
            var row = rows[i];
            for (var j = 0; j < row.Length; j++)
            {
                row[j] = columns[j * lanes + i];
            }
        }
    }
}
