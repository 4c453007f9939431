using System.Numerics.Tensors;

namespace Wavemend.Numerics.Devices.Cpu;

/// <summary>result += scale · left · rightᵀ, as <see cref="CpuProducts.AddDots"/>.</summary>
internal delegate void BlockProduct(Block result, double scale, Block left, Block right, bool lowerOnly);

/// <summary>Matrices in main memory. A GPU that has no room for them can still take their products.</summary>
internal sealed class HostSpace(BlockProduct product) : IMatrixSpace
{
    public IDeviceMatrix Allocate(int height, int width) => new HostMatrix(Block.Zeros(height, width), product);

    public void Dispose()
    {
    }
}

internal sealed class HostMatrix(Block block, BlockProduct product) : IDeviceMatrix
{
    /// <summary>Rows of one thread's piece, and the cost of an exponential in multiplications.</summary>
    private const int PieceRows = 16, ExponentialCost = 64;

    private readonly Block block = block;

    public int Height => block.Height;

    public int Width => block.Width;

    public int Stripe => BlockedCholesky.Stripe;

    public IDeviceMatrix Window(Range rows, Range columns)
    {
        var ((top, height), (left, width)) = (rows.GetOffsetAndLength(Height), columns.GetOffsetAndLength(Width));
        return new HostMatrix(block.RowsFrom(top, height).ColumnsFrom(left, width), product);
    }

    public void Write(IReadOnlyList<double[]> rows) => ForRows(1, i => rows[i].AsSpan(0, Width).CopyTo(block[i]));

    public double[][] Read() => [.. Enumerable.Range(0, Height).Select(i => block[i].ToArray())];

    public void SetDiagonal(double value) => ForRows(1, i =>
    {
        block[i].Clear();
        if (i < Width)
        {
            block[i][i] = value;
        }
    });

    public void SetTransposed(IDeviceMatrix other)
    {
        var source = BlockOf(other);
        ForRows(1, i =>
        {
            var row = block[i];
            for (var j = 0; j < row.Length; j++)
            {
                row[j] = source[j][i];
            }
        });
    }

    public void AddKernel(IDeviceMatrix rowPoints, IDeviceMatrix columnPoints)
    {
        var x = BlockOf(rowPoints);
        var y = BlockOf(columnPoints);
        ForRows(ExponentialCost, i => KernelRow.Add(block[i], x.ColumnsFrom(i, 1), y));
    }

    public void AddProduct(double scale, IDeviceMatrix left, IDeviceMatrix right, bool lowerOnly = false) =>
        product(block, scale, BlockOf(left), BlockOf(right), lowerOnly);

    public void Substitute(IDeviceMatrix lower) => Substitution.Apply(block, BlockOf(lower));

    public void MultiplyBelowDiagonal(IDeviceMatrix other) => ForRows(1, i =>
    {
        TensorPrimitives.Multiply(block[i][..i], BlockOf(other)[i][..i], block[i][..i]);
        block[i][i..].Clear();
    });

    public void MixRows(double[] own, double[] others, IDeviceMatrix other) => ForRows(2, i =>
    {
        TensorPrimitives.Multiply(block[i], own[i], block[i]);
        TensorPrimitives.MultiplyAdd(BlockOf(other)[i], others[i], block[i], block[i]);
    });

    public double[] RowDots(IDeviceMatrix other)
    {
        var dots = new double[Height];
        ForRows(1, i => dots[i] = TensorPrimitives.Dot<double>(block[i], BlockOf(other)[i]));
        return dots;
    }

    private static Block BlockOf(IDeviceMatrix matrix) => ((HostMatrix)matrix).block;

    private void ForRows(int costOfEntry, Action<int> row) =>
        Pieces.Run(Pieces.Count(Height, PieceRows), (long)Height * Width * costOfEntry, piece =>
        {
            for (var i = piece * PieceRows; i < Math.Min(Height, (piece + 1) * PieceRows); i++)
            {
                row(i);
            }
        });
}
