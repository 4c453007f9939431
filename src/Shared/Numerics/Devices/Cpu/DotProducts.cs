using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Wavemend.Numerics.Devices.Cpu;

/// <summary>result += scale · left · rightᵀ: the dot product of every row of one block with every row of another.</summary>
internal static class DotProducts
{
    /// <summary>Rows of a tile. Its 4 × 3 sums and their operands fill the 16 vector registers of AVX2.</summary>
    private const int TileLeft = 4, TileRight = 3;

    /// <summary>Rows of one thread's piece, and the columns taken at a time: a piece's right rows then fill the scratch space.</summary>
    private const int PieceLeft = 240, PieceRight = 60, Stretch = 512;

    /// <summary>With so few rows on the right, memory is the limit: nothing is copied, and long stretches suit the prefetcher.</summary>
    private const int FewRows = 6, LongStretch = 4096;

    /// <summary>A result of fewer pieces than this is shared among threads by segments of the rows instead.</summary>
    private const int EnoughPieces = 16, ShortestSegment = 8192;

    /// <param name="lowerOnly">Entries above the diagonal are not needed, and may or may not be updated.</param>
    public static void Add(Block result, double scale, Block left, Block right, bool lowerOnly = false)
    {
        if (left.Height == 0 || right.Height == 0)
        {
            return;
        }

        ArgumentOutOfRangeException.ThrowIfNotEqual(right.Width, left.Width);
        var (down, across) = (Pieces.Count(left.Height, PieceLeft), Pieces.Count(right.Height, PieceRight));
        var segments = Math.Max(1, Math.Min(EnoughPieces / (down * across), left.Width / ShortestSegment));
        var length = Pieces.Count(Pieces.Count(left.Width, segments), Stretch) * Stretch;
        var sums = new Block[segments];
        for (var s = 0; s < segments; s++)
        {
            sums[s] = s == 0 ? result : Block.Zeros(left.Height, right.Height);
        }

        Pieces.Run(segments * down * across, (long)left.Height * right.Height * left.Width, piece =>
        {
            var (s, i, j) = (piece / (down * across), piece / across % down * PieceLeft, piece % across * PieceRight);
            var skipped = lowerOnly ? Math.Clamp(j - i, 0, PieceLeft) : 0;
            AddPiece(
                sums[s].RowsFrom(i + skipped).ColumnsFrom(j),
                scale,
                left.RowsFrom(i + skipped, PieceLeft - skipped).ColumnsFrom(s * length, length),
                right.RowsFrom(j, PieceRight).ColumnsFrom(s * length, length),
                lowerOnly ? i + skipped - j : PieceRight);
        });
        for (var s = 1; s < segments; s++)
        {
            for (var i = 0; i < left.Height; i++)
            {
                TensorPrimitives.Add(result[i], sums[s][i], result[i]);
            }
        }
    }

    /// <param name="diagonal">Left row i needs the right rows up to i + diagonal only.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AddPiece(Block result, double scale, Block left, Block right, int diagonal)
    {
        var copy = right.Height > FewRows && left.Height > FewRows;
        var stretch = copy ? Stretch : LongStretch;
        var scratch = copy ? Scratch.OfThisThread : default;
        var leftCopy = copy ? scratch[(PieceRight * Stretch)..] : default;
        Span<double> tile = stackalloc double[TileLeft * TileRight];
        for (var k = 0; k < left.Width && left.Height > 0; k += stretch)
        {
            var (a, b) = (left.ColumnsFrom(k, stretch), right.ColumnsFrom(k, stretch));
            for (var j = 0; copy && j < b.Height; j++)
            {
                b[j].CopyTo(scratch[(j * Stretch)..]);
            }

            for (var i = 0; i < a.Height; i += TileLeft)
            {
                var height = Math.Min(TileLeft, a.Height - i);
                for (var r = 0; copy && r < height; r++)
                {
                    a[i + r].CopyTo(leftCopy[(r * Stretch)..]);
                }

                var four = a.RowsFrom(i, height);
                ref var a0 = ref Row(four, leftCopy, 0);
                ref var a1 = ref Row(four, leftCopy, 1);
                ref var a2 = ref Row(four, leftCopy, 2);
                ref var a3 = ref Row(four, leftCopy, 3);
                for (var j = 0; j < Math.Min(b.Height, i + height + diagonal); j += TileRight)
                {
                    var width = Math.Min(TileRight, b.Height - j);
                    if (width == 1)
                    {
                        FourByOne(ref a0, ref a1, ref a2, ref a3, ref Row(b, scratch, j), a.Width, tile);
                    }
                    else
                    {
                        FourByThree(
                            ref a0, ref a1, ref a2, ref a3,
                            ref Row(b, scratch, j), ref Row(b, scratch, j + 1), ref Row(b, scratch, j + 2), a.Width, tile);
                    }

                    for (var r = 0; r < height; r++)
                    {
                        var sums = result[i + r].Slice(j, width);
                        for (var c = 0; c < sums.Length; c++)
                        {
                            sums[c] += scale * tile[c * TileLeft + r];
                        }
                    }
                }
            }
        }
    }

    /// <summary>The start of a row, in its copy if there is one. A tile that overhangs the block reads the last row again.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ref double Row(Block block, Span<double> copy, int row)
    {
        row = Math.Min(row, block.Height - 1);
        return ref copy.IsEmpty ? ref MemoryMarshal.GetReference(block[row]) : ref copy[row * Stretch];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void FourByThree(
        ref double a0, ref double a1, ref double a2, ref double a3, ref double b0, ref double b1, ref double b2, int length, Span<double> tile)
    {
        Vector<double> s00 = default, s10 = default, s20 = default, s30 = default, s01 = default, s11 = default;
        Vector<double> s21 = default, s31 = default, s02 = default, s12 = default, s22 = default, s32 = default;
        var whole = (nuint)(length - length % Vector<double>.Count);
        for (nuint k = 0; k < whole; k += (nuint)Vector<double>.Count)
        {
            var y0 = Vector.LoadUnsafe(ref b0, k);
            var y1 = Vector.LoadUnsafe(ref b1, k);
            var y2 = Vector.LoadUnsafe(ref b2, k);
            Lanes.AddProducts(Vector.LoadUnsafe(ref a0, k), y0, y1, y2, ref s00, ref s01, ref s02);
            Lanes.AddProducts(Vector.LoadUnsafe(ref a1, k), y0, y1, y2, ref s10, ref s11, ref s12);
            Lanes.AddProducts(Vector.LoadUnsafe(ref a2, k), y0, y1, y2, ref s20, ref s21, ref s22);
            Lanes.AddProducts(Vector.LoadUnsafe(ref a3, k), y0, y1, y2, ref s30, ref s31, ref s32);
        }

        Sum(s00, s10, s20, s30, tile);
        Sum(s01, s11, s21, s31, tile[TileLeft..]);
        Sum(s02, s12, s22, s32, tile[(2 * TileLeft)..]);
        for (var k = (int)whole; k < length; k++)
        {
            AddColumn(ref a0, ref a1, ref a2, ref a3, ref b0, k, tile);
            AddColumn(ref a0, ref a1, ref a2, ref a3, ref b1, k, tile[TileLeft..]);
            AddColumn(ref a0, ref a1, ref a2, ref a3, ref b2, k, tile[(2 * TileLeft)..]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void FourByOne(ref double a0, ref double a1, ref double a2, ref double a3, ref double b, int length, Span<double> tile)
    {
        Vector<double> s0 = default, s1 = default, s2 = default, s3 = default;
        var whole = (nuint)(length - length % Vector<double>.Count);
        for (nuint k = 0; k < whole; k += (nuint)Vector<double>.Count)
        {
            var y = Vector.LoadUnsafe(ref b, k);
            s0 = Vector.MultiplyAddEstimate(Vector.LoadUnsafe(ref a0, k), y, s0);
            s1 = Vector.MultiplyAddEstimate(Vector.LoadUnsafe(ref a1, k), y, s1);
            s2 = Vector.MultiplyAddEstimate(Vector.LoadUnsafe(ref a2, k), y, s2);
            s3 = Vector.MultiplyAddEstimate(Vector.LoadUnsafe(ref a3, k), y, s3);
        }

        Sum(s0, s1, s2, s3, tile);
        for (var k = (int)whole; k < length; k++)
        {
            AddColumn(ref a0, ref a1, ref a2, ref a3, ref b, k, tile);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Sum(Vector<double> s0, Vector<double> s1, Vector<double> s2, Vector<double> s3, Span<double> sums) =>
        (sums[0], sums[1], sums[2], sums[3]) = (Vector.Sum(s0), Vector.Sum(s1), Vector.Sum(s2), Vector.Sum(s3));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddColumn(ref double a0, ref double a1, ref double a2, ref double a3, ref double b, int k, Span<double> sums)
    {
        var y = Unsafe.Add(ref b, k);
        sums[0] += Unsafe.Add(ref a0, k) * y;
        sums[1] += Unsafe.Add(ref a1, k) * y;
        sums[2] += Unsafe.Add(ref a2, k) * y;
        sums[3] += Unsafe.Add(ref a3, k) * y;
    }
}
