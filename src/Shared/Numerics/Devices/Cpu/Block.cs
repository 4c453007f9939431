using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Wavemend.Numerics.Devices.Cpu;

/// <summary>A rectangular window on a matrix that is held as separate rows.</summary>
internal readonly record struct Block(double[][] Rows, int Top, int Height, int Left, int Width)
{
    public Span<double> this[int row] => Rows[Top + row].AsSpan(Left, Width);

    /// <summary>The whole of a list of rows, which must all have the same length.</summary>
    public static Block Of(IReadOnlyList<double[]> rows)
    {
        var all = rows as double[][] ?? [.. rows];
        var width = all.Length == 0 ? 0 : all[0].Length;
        return Array.TrueForAll(all, row => row.Length == width)
            ? new(all, 0, all.Length, 0, width)
            : throw new ArgumentException("The rows differ in length.", nameof(rows));
    }

    public static Block Zeros(int height, int width)
    {
        var rows = new double[height][];
        for (var i = 0; i < height; i++)
        {
            rows[i] = new double[width];
        }

        return new(rows, 0, height, 0, width);
    }

    /// <summary>At most <paramref name="count"/> rows, from <paramref name="first"/> on.</summary>
    public Block RowsFrom(int first, int count = int.MaxValue) => this with { Top = Top + first, Height = Math.Min(count, Height - first) };

    /// <summary>At most <paramref name="count"/> columns, from <paramref name="first"/> on.</summary>
    public Block ColumnsFrom(int first, int count = int.MaxValue) =>
        this with { Left = Left + first, Width = Math.Min(count, Width - first) };

    /// <summary>The first entry of a row. A tile that overhangs the block is given the last row again.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ref double Start(int row) => ref MemoryMarshal.GetReference(this[Math.Min(row, Height - 1)]);

    /// <summary>Writes column after column, each padded to an even number of lanes, so that a vector holds several rows.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Interleave(Span<double> columns, int lanes)
    {
        ref var to = ref MemoryMarshal.GetReference(columns[..(lanes * Width)]);
        const int Stretch = 64; // what is written of this many columns stays in the first-level cache
        for (var first = 0; first < Width; first += Stretch)
        {
            var end = (nuint)Math.Min(first + Stretch, Width);
            for (var lane = 0; lane < lanes; lane += 2)
            {
                ref var even = ref Start(lane);
                ref var odd = ref Start(lane + 1);
                for (nuint k = (nuint)first, at = (nuint)(first * lanes + lane); k < end; k++, at += (nuint)lanes)
                {
                    Vector128.Create(Unsafe.Add(ref even, k), Unsafe.Add(ref odd, k)).StoreUnsafe(ref to, at);
                }
            }
        }
    }

    /// <summary>Copies the lower triangle of a square block to the upper.</summary>
    public void MirrorLower()
    {
        const int Stripe = 32; // this many rows stay in the first-level cache while their columns are read
        for (var first = 0; first < Height; first += Stripe)
        {
            var end = Math.Min(first + Stripe, Height);
            for (var j = 0; j < end; j++)
            {
                var upper = this[j];
                for (var i = Math.Max(first, j + 1); i < end; i++)
                {
                    upper[i] = Rows[Top + i][Left + j];
                }
            }
        }
    }
}
