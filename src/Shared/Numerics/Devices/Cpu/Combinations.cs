using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Wavemend.Numerics.Devices.Cpu;

/// <summary>targets += weights · rows: each target gains a linear combination of the rows.</summary>
internal static class Combinations
{
    /// <summary>A tile is 4 targets by 3 vectors. Its sums and their operands fill the 16 vector registers of AVX2.</summary>
    private const int TileTargets = 4, TileVectors = 3;

    /// <summary>The rows and columns that are packed into the scratch space at a time.</summary>
    private const int PanelRows = 128, PanelColumns = 240;

    /// <summary>A single target takes this many columns at a time, which stay in the first-level cache.</summary>
    private const int Stretch = 8 * PanelColumns;

    private static int TileColumns => TileVectors * Vector<double>.Count;

    public static void Add(Block targets, Block weights, Block rows)
    {
        if (targets.Height == 0 || rows.Height == 0)
        {
            return;
        }

        ArgumentOutOfRangeException.ThrowIfNotEqual((weights.Height, weights.Width, rows.Width), (targets.Height, rows.Height, targets.Width));
        var few = targets.Height < TileTargets;
        var columns = few || rows.Width > 16 * Stretch ? Stretch : PanelColumns;
        Pieces.Run(Pieces.Count(rows.Width, columns), (long)targets.Height * rows.Height * rows.Width, piece =>
        {
            var (to, from) = (targets.ColumnsFrom(piece * columns, columns), rows.ColumnsFrom(piece * columns, columns));
            if (few)
            {
                AddOneByOne(to, weights, from);
                return;
            }

            for (var k = 0; k < to.Width; k += PanelColumns)
            {
                for (var j = 0; j < from.Height; j += PanelRows)
                {
                    var panel = from.RowsFrom(j, PanelRows).ColumnsFrom(k, PanelColumns);
                    AddPanel(to.ColumnsFrom(k, PanelColumns), weights.ColumnsFrom(j, PanelRows), panel);
                }
            }
        });
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AddOneByOne(Block targets, Block weights, Block rows)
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
    private static void AddFourRows(Span<double> target, Span<double> w, Span<double> r0, Span<double> r1, Span<double> r2, Span<double> r3)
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

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AddPanel(Block targets, Block weights, Block rows)
    {
        var packed = Pack(rows);
        Span<double> spare = stackalloc double[TileTargets * TileColumns];
        for (var i = 0; i < targets.Height; i += TileTargets)
        {
            var (to, w) = (targets.RowsFrom(i, TileTargets), weights.RowsFrom(i, TileTargets));
            var last = w.Height - 1; // a tile that overhangs the targets uses the last weights again
            for (var k = 0; k < to.Width; k += TileColumns)
            {
                Tile(ref w[0][0], ref w[Math.Min(1, last)][0], ref w[Math.Min(2, last)][0], ref w[last][0], ref packed[k * rows.Height], rows.Height, spare);
                for (var r = 0; r < to.Height; r++)
                {
                    AddTo(to[r][k..], spare.Slice(r * TileColumns, TileColumns));
                }
            }
        }
    }

    /// <summary>Lays the rows out as a tile reads them: one strip of columns after another. The last strip's overhang is zero.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Span<double> Pack(Block rows)
    {
        var packed = Scratch.OfThisThread;
        var whole = rows.Width - rows.Width % TileColumns;
        for (var j = 0; j < rows.Height; j++)
        {
            var row = rows[j];
            for (var k = 0; k < whole; k += TileColumns)
            {
                row.Slice(k, TileColumns).CopyTo(packed.Slice(k * rows.Height + j * TileColumns, TileColumns));
            }

            if (whole < row.Length)
            {
                var strip = packed.Slice(whole * rows.Height + j * TileColumns, TileColumns);
                strip.Clear();
                row[whole..].CopyTo(strip);
            }
        }

        return packed;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void Tile(ref double w0, ref double w1, ref double w2, ref double w3, ref double strip, int rows, Span<double> tile)
    {
        Vector<double> s00 = default, s01 = default, s02 = default, s10 = default, s11 = default, s12 = default;
        Vector<double> s20 = default, s21 = default, s22 = default, s30 = default, s31 = default, s32 = default;
        ref var y = ref Unsafe.As<double, Vector<double>>(ref strip);
        for (nuint j = 0; j < (nuint)rows; j++, y = ref Unsafe.Add(ref y, TileVectors))
        {
            var y0 = y;
            var y1 = Unsafe.Add(ref y, 1);
            var y2 = Unsafe.Add(ref y, 2);
            Lanes.AddProducts(new(Unsafe.Add(ref w0, j)), y0, y1, y2, ref s00, ref s01, ref s02);
            Lanes.AddProducts(new(Unsafe.Add(ref w1, j)), y0, y1, y2, ref s10, ref s11, ref s12);
            Lanes.AddProducts(new(Unsafe.Add(ref w2, j)), y0, y1, y2, ref s20, ref s21, ref s22);
            Lanes.AddProducts(new(Unsafe.Add(ref w3, j)), y0, y1, y2, ref s30, ref s31, ref s32);
        }

        var sums = MemoryMarshal.Cast<double, Vector<double>>(tile);
        (sums[11], sums[10], sums[9], sums[8], sums[7], sums[6]) = (s32, s31, s30, s22, s21, s20);
        (sums[5], sums[4], sums[3], sums[2], sums[1], sums[0]) = (s12, s11, s10, s02, s01, s00);
    }

    /// <summary>Adds one row of a tile, or as much of it as the target has room for.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddTo(Span<double> target, Span<double> sums)
    {
        if (target.Length < TileColumns)
        {
            TensorPrimitives.Add(target, sums[..target.Length], target);
            return;
        }

        for (var v = 0; v < TileVectors; v++)
        {
            var k = (nuint)(v * Vector<double>.Count);
            (Load(target, k) + Load(sums, k)).StoreUnsafe(ref MemoryMarshal.GetReference(target), k);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> Load(Span<double> row, nuint k) => Vector.LoadUnsafe(ref MemoryMarshal.GetReference(row), k);
}
