using ILGPU;
using ILGPU.Runtime;
using Wavemend.Numerics.Devices.Cpu;

namespace Wavemend.Numerics.Devices.Gpu;

/// <summary>A GPU's memory and compiled kernels. Each call runs to its end before the next starts, whichever thread makes it.</summary>
internal sealed class GpuQueue(Accelerator accelerator) : IDisposable
{
    private readonly Lock turn = new();
    private readonly Dictionary<string, Kernel> compiled = [];

    public long MemoryBytes => accelerator.MemorySize;

    /// <summary>A matrix of unknown contents, and what frees it.</summary>
    public IDisposable Allocate(int height, int width, out Strided matrix)
    {
        var buffer = Buffer(height, width);
        matrix = new(buffer.View, 0, height, width, width, 1);
        return buffer;
    }

    public IDisposable Upload(Block rows, out Strided matrix)
    {
        var flat = GC.AllocateUninitializedArray<double>(Math.Max(1, rows.Height * rows.Width));
        for (var i = 0; i < rows.Height; i++)
        {
            rows[i].CopyTo(flat.AsSpan(i * rows.Width));
        }

        var buffer = Buffer(rows.Height, rows.Width);
        lock (turn)
        {
            buffer.CopyFromCPU(flat);
        }

        matrix = new(buffer.View, 0, rows.Height, rows.Width, rows.Width, 1);
        return buffer;
    }

    public void Download(Strided matrix, Block rows)
    {
        using var buffer = Buffer(rows.Height, rows.Width);
        Run(GpuKernels.Copy, new Strided(buffer.View, 0, rows.Height, rows.Width, rows.Width, 1), matrix);
        lock (turn)
        {
            var flat = buffer.GetAsArray1D();
            for (var i = 0; i < rows.Height; i++)
            {
                flat.AsSpan(i * rows.Width, rows.Width).CopyTo(rows[i]);
            }
        }
    }

    /// <summary>Runs a kernel with one thread for each entry of the matrix that it changes.</summary>
    public void Run(Delegate kernel, Strided target, params object[] others) =>
        Run(kernel, (GpuKernels.Side, GpuKernels.Side), target, others);

    /// <summary>Runs a kernel with one group for each tile of the matrix that it changes.</summary>
    public void Run(Delegate kernel, (int Height, int Width) tile, Strided target, params object[] others)
    {
        if (target.Height == 0 || target.Width == 0)
        {
            return;
        }

        var groups = new Index2D(Pieces.Count(target.Width, tile.Width), Pieces.Count(target.Height, tile.Height));
        var layout = new KernelConfig(groups, new Index2D(GpuKernels.Side, GpuKernels.Side));
        lock (turn)
        {
            if (!compiled.TryGetValue(kernel.Method.Name, out var program))
            {
                program = compiled[kernel.Method.Name] = accelerator.LoadKernel(kernel.Method);
            }

            program.Launch(accelerator.DefaultStream, layout, [target, .. others]);
            accelerator.Synchronize();
        }
    }

    public void AddProduct(Strided result, double scale, Strided left, Strided right, bool lowerOnly) =>
        Run(GpuKernels.AddProduct, (GpuKernels.ProductSide, GpuKernels.ProductSide), result, scale, left, right, lowerOnly ? 1 : 0);

    public void Dispose()
    {
        var context = accelerator.Context;
        accelerator.Dispose();
        context.Dispose();
    }

    private MemoryBuffer1D<double, Stride1D.Dense> Buffer(int height, int width)
    {
        lock (turn)
        {
            return accelerator.Allocate1D<double>(Math.Max(1, (long)height * width));
        }
    }
}
