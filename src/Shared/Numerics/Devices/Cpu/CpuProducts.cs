using Wavemend.Numerics.Vectors;

namespace Wavemend.Numerics.Devices.Cpu;

/// <summary>Shares a matrix product among threads. The order of every sum follows from the shapes alone.</summary>
internal static class CpuProducts
{
    /// <summary>The columns of the result that one panel serves.</summary>
    public const int PanelColumns = 120;

    /// <summary>A panel's tile is 4 rows by 3 vectors. Its sums and their operands fill the 16 vector registers of AVX2.</summary>
    public const int TileRows = 4;

    /// <summary>With fewer rows than this on one side, packing a panel costs more than it saves.</summary>
    private const int ThinRows = 16;

    /// <summary>The columns of a thin combination's piece, which stay in the first-level cache.</summary>
    private const int ThinColumns = 16 * PanelColumns;

    /// <summary>A piece of the result has at most this many rows: enough to repay the packing of its panels.</summary>
    private const int TallestPiece = 960;

    /// <summary>A small result of long rows is summed over this many segments of them, so that threads can share it.</summary>
    private const int MostSegments = 16, ShortestSegment = 8192, SmallResult = 1 << 16;

    private static readonly Kernels Widest = EightLanes.IsAccelerated ? Kernels.On<EightLanes>() : Kernels.On<PortableLanes>();

    /// <summary>result += scale · left · rightᵀ.</summary>
    /// <param name="lowerOnly">Entries above the diagonal are not needed, and may or may not be updated.</param>
    public static void AddDots(Block result, double scale, Block left, Block right, bool lowerOnly)
    {
        if (left.Height == 0 || right.Height == 0 || left.Width == 0)
        {
            return;
        }

        ArgumentOutOfRangeException.ThrowIfNotEqual((left.Height, right.Height, right.Width), (result.Height, result.Width, left.Width));
        var thin = Math.Min(left.Height, right.Height) < ThinRows;
        var segments = (long)result.Height * result.Width > SmallResult ? 1 : Math.Clamp(left.Width / ShortestSegment, 1, MostSegments);
        var length = Pieces.Count(left.Width, segments);
        var across = Pieces.Count(result.Width, PanelColumns);
        var height = thin ? TallestPiece : PieceHeight(result.Height, segments * across);
        var down = Pieces.Count(result.Height, height);
        Block[] sums = [result, .. Enumerable.Range(1, segments - 1).Select(_ => Block.Zeros(result.Height, result.Width))];
        Pieces.Run(segments * down * across, (long)result.Height * result.Width * left.Width, piece =>
        {
            var (s, top, j) = (piece / (down * across), piece / across % down * height, piece % across * PanelColumns);
            var i = lowerOnly ? Math.Max(top, j) : top;
            if (i >= Math.Min(top + height, result.Height))
            {
                return;
            }

            var to = sums[s].RowsFrom(i, top + height - i).ColumnsFrom(j, PanelColumns);
            var a = left.RowsFrom(i, to.Height).ColumnsFrom(s * length, length);
            var b = right.RowsFrom(j, to.Width).ColumnsFrom(s * length, length);
            if (thin)
            {
                Widest.Dots(to, scale, a, b);
            }
            else
            {
                Widest.Panel(to, scale, a, b, transposed: true);
            }
        });
        foreach (var sum in sums.Skip(1))
        {
            for (var i = 0; i < result.Height; i++)
            {
                RowKernels.Mix(1, result[i], 1, sum[i], result[i]);
            }
        }
    }

    /// <summary>targets += weights · rows.</summary>
    public static void AddCombinations(Block targets, Block weights, Block rows)
    {
        if (targets.Height == 0 || rows.Height == 0)
        {
            return;
        }

        ArgumentOutOfRangeException.ThrowIfNotEqual(
            (weights.Height, weights.Width, rows.Width), (targets.Height, rows.Height, targets.Width));
        var thin = Math.Min(targets.Height, rows.Height) < ThinRows;
        var columns = thin ? ThinColumns : PanelColumns;
        Pieces.Run(Pieces.Count(rows.Width, columns), (long)targets.Height * rows.Height * rows.Width, piece =>
        {
            var (to, from) = (targets.ColumnsFrom(piece * columns, columns), rows.ColumnsFrom(piece * columns, columns));
            if (thin)
            {
                Widest.Combinations(to, weights, from);
            }
            else
            {
                Widest.Panel(to, 1, weights, from, transposed: false);
            }
        });
    }

    /// <summary>Gives every thread a piece. A panel's sums do not depend on which rows share it, so this changes no result.</summary>
    private static int PieceHeight(int rows, int piecesAcross)
    {
        var threads = Environment.ProcessorCount;
        var down = Pieces.Count(Pieces.Count(rows, TallestPiece) * piecesAcross, threads) * threads / piecesAcross;
        return Math.Max(ThinRows, Pieces.Count(Pieces.Count(rows, down), TileRows) * TileRows);
    }

    private delegate void PanelKernel(Block result, double scale, Block left, Block right, bool transposed);

    private sealed record Kernels(Action<Block, double, Block, Block> Dots, Action<Block, Block, Block> Combinations, PanelKernel Panel)
    {
        public static Kernels On<T>()
            where T : unmanaged, ILanes<T> => new(ThinDots<T>.Add, ThinCombinations<T>.Add, PanelProduct<T>.Add);
    }
}
