using System.Runtime.CompilerServices;
using Wavemend.Numerics.Vectors;

namespace Wavemend.Numerics.Devices.Cpu;

/// <summary>
/// result += scale · left · rightᵀ where one side has few rows. Memory is then the limit, so rows are read where they lie.
/// </summary>
internal static class ThinDots<T>
    where T : unmanaged, ILanes<T>
{
    /// <summary>Rows of a tile. Its 4 × 3 sums and their operands fill the 16 vector registers of AVX2.</summary>
    private const int TileMany = 4, TileFew = 3;

    /// <summary>Columns taken at a time: enough for the prefetcher, while the few rows stay in the second-level cache.</summary>
    private const int Stretch = 2048;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Add(Block result, double scale, Block left, Block right)
    {
        var swapped = left.Height < right.Height;
        var (many, few) = swapped ? (right, left) : (left, right);
        Span<double> tile = stackalloc double[TileMany * TileFew];
        for (var k = 0; k < many.Width; k += Stretch)
        {
            for (var i = 0; i < many.Height; i += TileMany)
            {
                var a = many.RowsFrom(i, TileMany).ColumnsFrom(k, Stretch);
                for (var j = 0; j < few.Height; j += TileFew)
                {
                    var b = few.RowsFrom(j, TileFew).ColumnsFrom(k, Stretch);
                    Tile(a, b, tile);
                    for (var r = 0; r < a.Height; r++)
                    {
                        for (var c = 0; c < b.Height; c++)
                        {
                            (swapped ? ref result[j + c][i + r] : ref result[i + r][j + c]) += scale * tile[c * TileMany + r];
                        }
                    }
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Tile(Block a, Block b, Span<double> tile)
    {
        if (b.Height == 1)
        {
            FourByOne(ref a.Start(0), ref a.Start(1), ref a.Start(2), ref a.Start(3), ref b.Start(0), a.Width, tile);
            return;
        }

        FourByThree(
            ref a.Start(0), ref a.Start(1), ref a.Start(2), ref a.Start(3), ref b.Start(0), ref b.Start(1), ref b.Start(2), a.Width, tile);
    }

    [MethodImpl(Compile.HotLoop)]
    private static void FourByThree(
        ref double a0, ref double a1, ref double a2, ref double a3,
        ref double b0, ref double b1, ref double b2, int length, Span<double> tile)
    {
        T s00 = default, s10 = default, s20 = default, s30 = default, s01 = default, s11 = default;
        T s21 = default, s31 = default, s02 = default, s12 = default, s22 = default, s32 = default;
        var whole = (nuint)(length - length % T.Count);
        for (nuint k = 0; k < whole; k += (nuint)T.Count)
        {
            var y0 = Lanes.At<T>(ref b0, k);
            var y1 = Lanes.At<T>(ref b1, k);
            var y2 = Lanes.At<T>(ref b2, k);
            PanelProduct<T>.AddProducts(Lanes.At<T>(ref a0, k), y0, y1, y2, ref s00, ref s01, ref s02);
            PanelProduct<T>.AddProducts(Lanes.At<T>(ref a1, k), y0, y1, y2, ref s10, ref s11, ref s12);
            PanelProduct<T>.AddProducts(Lanes.At<T>(ref a2, k), y0, y1, y2, ref s20, ref s21, ref s22);
            PanelProduct<T>.AddProducts(Lanes.At<T>(ref a3, k), y0, y1, y2, ref s30, ref s31, ref s32);
        }

        Sum(s00, s10, s20, s30, tile);
        Sum(s01, s11, s21, s31, tile[TileMany..]);
        Sum(s02, s12, s22, s32, tile[(2 * TileMany)..]);
        for (var k = (int)whole; k < length; k++)
        {
            AddColumn(ref a0, ref a1, ref a2, ref a3, ref b0, k, tile);
            AddColumn(ref a0, ref a1, ref a2, ref a3, ref b1, k, tile[TileMany..]);
            AddColumn(ref a0, ref a1, ref a2, ref a3, ref b2, k, tile[(2 * TileMany)..]);
        }
    }

    [MethodImpl(Compile.HotLoop)]
    private static void FourByOne(ref double a0, ref double a1, ref double a2, ref double a3, ref double b, int length, Span<double> tile)
    {
        T s0 = default, s1 = default, s2 = default, s3 = default;
        var whole = (nuint)(length - length % T.Count);
        for (nuint k = 0; k < whole; k += (nuint)T.Count)
        {
            var y = Lanes.At<T>(ref b, k);
            s0 = T.MultiplyAdd(Lanes.At<T>(ref a0, k), y, s0);
            s1 = T.MultiplyAdd(Lanes.At<T>(ref a1, k), y, s1);
            s2 = T.MultiplyAdd(Lanes.At<T>(ref a2, k), y, s2);
            s3 = T.MultiplyAdd(Lanes.At<T>(ref a3, k), y, s3);
        }

        Sum(s0, s1, s2, s3, tile);
        for (var k = (int)whole; k < length; k++)
        {
            AddColumn(ref a0, ref a1, ref a2, ref a3, ref b, k, tile);
        }
    }

    [MethodImpl(Compile.Inline)]
    private static void Sum(T s0, T s1, T s2, T s3, Span<double> sums)
    {
        var (first, second) = (T.Sum(s0, s1), T.Sum(s2, s3));
        (sums[0], sums[1], sums[2], sums[3]) = (first.Real, first.Imaginary, second.Real, second.Imaginary);
    }

    [MethodImpl(Compile.Inline)]
    private static void AddColumn(ref double a0, ref double a1, ref double a2, ref double a3, ref double b, int k, Span<double> sums)
    {
        var y = Unsafe.Add(ref b, k);
        sums[0] += Unsafe.Add(ref a0, k) * y;
        sums[1] += Unsafe.Add(ref a1, k) * y;
        sums[2] += Unsafe.Add(ref a2, k) * y;
        sums[3] += Unsafe.Add(ref a3, k) * y;
    }
}
