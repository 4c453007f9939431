using Wavemend.Numerics.Devices.Cpu;

namespace Wavemend.Numerics.Devices.Gpu;

/// <summary>A CUDA or OpenCL device, through ILGPU. Whatever lies in main memory streams through it in blocks.</summary>
/// <param name="memoryBytes">How much of the device's memory to count on.</param>
internal sealed class GpuDevice(GpuQueue queue, long memoryBytes) : IComputeDevice
{
    /// <summary>A product with fewer rows than this on one side is done before its rows could cross the bus, so the CPU keeps it.</summary>
    private const int FewRows = 16;

    /// <summary>Resident matrices may fill half the memory, each within the quarter that OpenCL promises for one buffer.</summary>
    private readonly long residentNumbers = memoryBytes / 2 / sizeof(double);

    /// <summary>The three blocks of a streamed product take under a tenth of the memory, and at most 134 MB each.</summary>
    private readonly int blockSide = (int)Math.Min(4096, Math.Sqrt(memoryBytes / 32.0 / sizeof(double)));

    private readonly Lock streaming = new();
    private long reservedNumbers;

    public string Name => queue.Name;

    public double[][] InnerProducts(IReadOnlyList<double[]> left, IReadOnlyList<double[]> right) =>
        CpuDevice.InnerProducts(left, right, AddDots);

    public void AddCombinations(IReadOnlyList<double[]> targets, IReadOnlyList<double[]> weights, IReadOnlyList<double[]> rows)
    {
        if (Math.Min(targets.Count, rows.Count) < FewRows)
        {
            CpuProducts.AddCombinations(Block.Of(targets), Block.Of(weights), Block.Of(rows));
            return;
        }

        Stream(Block.Of(targets), 1, Block.Of(weights), Block.Of(rows), transposed: false, lowerOnly: false);
    }

    public IMatrixSpace Reserve(long numbers)
    {
        if (Interlocked.Add(ref reservedNumbers, numbers) <= residentNumbers)
        {
            return new GpuSpace(queue, () => Interlocked.Add(ref reservedNumbers, -numbers));
        }

        Interlocked.Add(ref reservedNumbers, -numbers);
        return new HostSpace(AddDots);
    }

    public void RequireSound() => DeviceSelfTest.Run(this);

    public void Dispose() => queue.Dispose();

    private void AddDots(Block result, double scale, Block left, Block right, bool lowerOnly)
    {
        if (Math.Min(left.Height, right.Height) < FewRows || left.Width == 0)
        {
            CpuProducts.AddDots(result, scale, left, right, lowerOnly);
            return;
        }

        Stream(result, scale, left, right, transposed: true, lowerOnly);
    }

    /// <summary>result += scale · left · right, or · rightᵀ. Each block of the result stays on the device until it is complete.</summary>
    private void Stream(Block result, double scale, Block left, Block right, bool transposed, bool lowerOnly)
    {
        var (depth, width) = transposed ? (right.Width, right.Height) : (right.Height, right.Width);
        ArgumentOutOfRangeException.ThrowIfNotEqual((left.Height, depth, width), (result.Height, left.Width, result.Width));
        using var turn = streaming.EnterScope();
        var (blockHeight, blockWidth) = (Math.Min(blockSide, result.Height), Math.Min(blockSide, width));
        var blockDepth = Math.Min(blockSide, depth);
        using var sumsBuffer = queue.Allocate(blockHeight, blockWidth, out var sums);
        using var leftsBuffer = queue.Allocate(blockHeight, blockDepth, out var lefts);
        using var rightsBuffer = queue.Allocate(transposed ? blockWidth : blockDepth, transposed ? blockDepth : blockWidth, out var rights);
        for (var i = 0; i < result.Height; i += blockSide)
        {
            for (var j = 0; j < result.Width && (j <= i || !lowerOnly); j += blockSide)
            {
                var c = Upload(result, i, j, sums);
                for (var k = 0; k < depth; k += blockSide)
                {
                    var a = Upload(left, i, k, lefts);
                    var b = transposed ? Upload(right, j, k, rights) : Upload(right, k, j, rights).Transposed;
                    queue.AddProduct(c, scale, a, b, lowerOnly && i == j);
                }

                queue.Read(c, result.RowsFrom(i, blockSide).ColumnsFrom(j, blockSide));
            }
        }
    }

    /// <summary>Copies the block of a matrix that starts at a row and column, and returns the part of the room that it fills.</summary>
    private Strided Upload(Block matrix, int top, int left, Strided room)
    {
        var block = matrix.RowsFrom(top, blockSide).ColumnsFrom(left, blockSide);
        var filled = room.Window(0, block.Height, 0, block.Width);
        queue.Write(filled, block);
        return filled;
    }
}
