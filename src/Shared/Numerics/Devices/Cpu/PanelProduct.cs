using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Wavemend.Numerics.Vectors;

namespace Wavemend.Numerics.Devices.Cpu;

/// <summary>
/// One thread's share of a large matrix product, after Goto and van de Geijn (2008): a panel of the right side is packed
/// into the second-level cache, and a tile of the result is summed in registers.
/// </summary>
internal static class PanelProduct<T>
    where T : unmanaged, ILanes<T>
{
    private const int TileRows = CpuProducts.TileRows;

    private const int TileVectors = 3;

    /// <summary>The terms of each sum in a panel, which then fills the scratch space.</summary>
    private const int Depth = 256;

    private static int TileColumns => TileVectors * T.Count;

    /// <summary>result += scale · left · right, or · rightᵀ, for at most <see cref="CpuProducts.PanelColumns"/> columns.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Add(Block result, double scale, Block left, Block right, bool transposed)
    {
        var panel = Scratch.OfThisThread;
        Span<double> tile = stackalloc double[TileRows * TileColumns];
        for (var k = 0; k < left.Width; k += Depth)
        {
            var depth = Math.Min(Depth, left.Width - k);
            if (transposed)
            {
                PackTransposed(right.ColumnsFrom(k, depth), panel);
            }
            else
            {
                Pack(right.RowsFrom(k, depth), panel);
            }

            for (var i = 0; i < result.Height; i += TileRows)
            {
                var (to, a) = (result.RowsFrom(i, TileRows), left.RowsFrom(i, TileRows).ColumnsFrom(k, depth));
                for (var j = 0; j < to.Width; j += TileColumns)
                {
                    Tile(ref a.Start(0), ref a.Start(1), ref a.Start(2), ref a.Start(3), ref panel[j * depth], depth, tile);
                    for (var r = 0; r < to.Height; r++)
                    {
                        AddTo(to[r][j..], scale, tile.Slice(r * TileColumns, TileColumns));
                    }
                }
            }
        }
    }

    /// <summary>The innermost step of a product: sᵢ += x · yᵢ, fused where the processor can.</summary>
    [MethodImpl(Compile.Inline)]
    public static void AddProducts(T x, T y0, T y1, T y2, ref T s0, ref T s1, ref T s2)
    {
        s0 = T.MultiplyAdd(x, y0, s0);
        s1 = T.MultiplyAdd(x, y1, s1);
        s2 = T.MultiplyAdd(x, y2, s2);
    }

    /// <summary>Lays a block out as tiles read it: one strip of columns after another. The last strip's overhang is zero.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Pack(Block block, Span<double> panel)
    {
        var whole = block.Width - block.Width % TileColumns;
        for (var k = 0; k < block.Height; k++)
        {
            var row = block[k];
            for (var j = 0; j < whole; j += TileColumns)
            {
                row.Slice(j, TileColumns).CopyTo(panel.Slice(j * block.Height + k * TileColumns, TileColumns));
            }

            if (whole < row.Length)
            {
                var strip = panel.Slice(whole * block.Height + k * TileColumns, TileColumns);
                strip.Clear();
                row[whole..].CopyTo(strip);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void PackTransposed(Block block, Span<double> panel)
    {
        for (var j = 0; j < block.Height; j += TileColumns)
        {
            block.RowsFrom(j, TileColumns).Interleave(panel.Slice(j * block.Width, TileColumns * block.Width), TileColumns);
        }
    }

    [MethodImpl(Compile.HotLoop)]
    private static void Tile(ref double a0, ref double a1, ref double a2, ref double a3, ref double strip, int depth, Span<double> tile)
    {
        T s00 = default, s01 = default, s02 = default, s10 = default, s11 = default, s12 = default;
        T s20 = default, s21 = default, s22 = default, s30 = default, s31 = default, s32 = default;
        ref var y = ref Unsafe.As<double, T>(ref strip);
        for (nuint k = 0; k < (nuint)depth; k++, y = ref Unsafe.Add(ref y, TileVectors))
        {
            var y0 = y;
            var y1 = Unsafe.Add(ref y, 1);
            var y2 = Unsafe.Add(ref y, 2);
            AddProducts(Unsafe.Add(ref a0, k), y0, y1, y2, ref s00, ref s01, ref s02);
            AddProducts(Unsafe.Add(ref a1, k), y0, y1, y2, ref s10, ref s11, ref s12);
            AddProducts(Unsafe.Add(ref a2, k), y0, y1, y2, ref s20, ref s21, ref s22);
            AddProducts(Unsafe.Add(ref a3, k), y0, y1, y2, ref s30, ref s31, ref s32);
        }

        var sums = MemoryMarshal.Cast<double, T>(tile);
        (sums[11], sums[10], sums[9], sums[8], sums[7], sums[6]) = (s32, s31, s30, s22, s21, s20);
        (sums[5], sums[4], sums[3], sums[2], sums[1], sums[0]) = (s12, s11, s10, s02, s01, s00);
    }

    /// <summary>Adds one row of a tile, or as much of it as the target has room for.</summary>
    [MethodImpl(Compile.Inline)]
    private static void AddTo(Span<double> target, double scale, Span<double> sums)
    {
        if (target.Length < TileColumns)
        {
            for (var j = 0; j < target.Length; j++)
            {
                target[j] += scale * sums[j];
            }

            return;
        }

        ref var to = ref Unsafe.As<double, T>(ref target[0]);
        ref var from = ref Unsafe.As<double, T>(ref sums[0]);
        T factor = scale;
        to += factor * from;
        Unsafe.Add(ref to, 1) += factor * Unsafe.Add(ref from, 1);
        Unsafe.Add(ref to, 2) += factor * Unsafe.Add(ref from, 2);
    }
}
