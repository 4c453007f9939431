using Wavemend.Numerics.Devices.Cpu;

namespace Wavemend.Numerics.Devices.Gpu;

/// <summary>Matrices that stay in a GPU's memory.</summary>
/// <param name="release">Called when the memory has been freed.</param>
internal sealed class GpuSpace(GpuQueue queue, Action release) : IMatrixSpace
{
    private readonly List<IDisposable> buffers = [];

    public IDeviceMatrix Allocate(int height, int width)
    {
        buffers.Add(queue.Allocate(height, width, out var view));
        var matrix = new GpuMatrix(queue, view);
        matrix.SetDiagonal(0);
        return matrix;
    }

    public void Dispose()
    {
        buffers.ForEach(buffer => buffer.Dispose());
        release();
    }
}

internal sealed class GpuMatrix(GpuQueue queue, Strided view) : IDeviceMatrix
{
    private readonly Strided view = view;

    public int Height => view.Height;

    public int Width => view.Width;

    /// <summary>Fewer rows would leave most of a large GPU idle.</summary>
    public int Stripe => 36 * BlockedCholesky.Step;

    public IDeviceMatrix Window(Range rows, Range columns)
    {
        var ((top, height), (left, width)) = (rows.GetOffsetAndLength(Height), columns.GetOffsetAndLength(Width));
        return new GpuMatrix(queue, view.Window(top, height, left, width));
    }

    public void Write(IReadOnlyList<double[]> rows) => queue.Write(view, Block.Of(rows));

    public double[][] Read()
    {
        var rows = Block.Zeros(Height, Width);
        queue.Read(view, rows);
        return rows.Rows;
    }

    public void SetDiagonal(double value) => queue.Run(GpuKernels.SetDiagonal, view, value);

    public void SetTransposed(IDeviceMatrix other) => queue.Run(GpuKernels.Copy, view, ViewOf(other).Transposed);

    public void AddKernel(IDeviceMatrix rowPoints, IDeviceMatrix columnPoints) =>
        queue.Run(GpuKernels.AddKernel, view, ViewOf(rowPoints), ViewOf(columnPoints));

    public void AddProduct(double scale, IDeviceMatrix left, IDeviceMatrix right, bool lowerOnly = false) =>
        queue.AddProduct(view, scale, ViewOf(left), ViewOf(right), lowerOnly);

    public void Substitute(IDeviceMatrix lower) =>
        queue.Run(GpuKernels.Substitute, (GpuKernels.Side, BlockedCholesky.Step), view, ViewOf(lower));

    public void MultiplyBelowDiagonal(IDeviceMatrix other) => queue.Run(GpuKernels.MultiplyBelowDiagonal, view, ViewOf(other));

    public void MixRows(double[] own, double[] others, IDeviceMatrix other)
    {
        using var buffer = queue.Allocate(2, Height, out var weights);
        queue.Write(weights, Block.Of([own, others]));
        queue.Run(GpuKernels.MixRows, view, weights, ViewOf(other));
    }

    public double[] RowDots(IDeviceMatrix other)
    {
        using var buffer = queue.Allocate(Height, 1, out var dots);
        queue.Run(GpuKernels.RowDots, dots, view, ViewOf(other));
        return new GpuMatrix(queue, dots.Transposed).Read()[0];
    }

    private static Strided ViewOf(IDeviceMatrix matrix) => ((GpuMatrix)matrix).view;
}
