using System.Runtime.CompilerServices;
using ILGPU;
using ILGPU.Runtime;
using ILGPU.Util;
using Wavemend.Numerics.Devices.Cpu;

namespace Wavemend.Numerics.Devices.Gpu;

/// <summary>
/// Every call to a GPU's driver. The GPU does the work in the order of the calls, whichever thread makes them, and only a transfer
/// waits for it. Once the driver has reported an error, every later call throws that first <see cref="DeviceFaultException"/>.
/// </summary>
internal sealed class GpuQueue(string name, Accelerator accelerator) : IDisposable
{
    /// <summary>Transfers pass through one buffer of 8 MB on each side of the bus, because allocating is slower than copying.</summary>
    private const int StagedNumbers = 1 << 20;

    private readonly Lock turn = new();
    private readonly Dictionary<string, Kernel> compiled = [];
    private readonly double[] hostStage = GC.AllocateUninitializedArray<double>(StagedNumbers, pinned: true);
    private MemoryBuffer1D<double, Stride1D.Dense>? deviceStage;
    private Exception? firstFault;

    public string Name => name;

    /// <summary>A matrix of unknown contents, and what frees it.</summary>
    public IDisposable Allocate(int height, int width, out Strided matrix)
    {
        var buffer = Call(() => accelerator.Allocate1D<double>(Math.Max(1, (long)height * width)));
        matrix = new(buffer.View, 0, height, width, width, 1);
        return new Allocation(this, buffer);
    }

    public void Write(Strided matrix, Block rows) => InStages(matrix, rows, (window, part, stage, staged) =>
    {
        for (var i = 0; i < part.Height; i++)
        {
            part[i].CopyTo(hostStage.AsSpan(i * part.Width));
        }

        stage.CopyFromCPU(new ReadOnlySpan<double>(hostStage, 0, stage.IntLength));
        Run(GpuKernels.Copy, window, staged);
    });

    public void Read(Strided matrix, Block rows) => InStages(matrix, rows, (window, part, stage, staged) =>
    {
        Run(GpuKernels.Copy, staged, window);
        stage.CopyToCPU(hostStage.AsSpan(0, stage.IntLength));
        for (var i = 0; i < part.Height; i++)
        {
            hostStage.AsSpan(i * part.Width, part.Width).CopyTo(part[i]);
        }
    });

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
        Call(() =>
        {
            if (!compiled.TryGetValue(kernel.Method.Name, out var program))
            {
                program = compiled[kernel.Method.Name] = accelerator.LoadKernel(kernel.Method);
            }

            program.Launch(accelerator.DefaultStream, layout, [target, .. others]);
        });
    }

    public void AddProduct(Strided result, double scale, Strided left, Strided right, bool lowerOnly) =>
        Run(GpuKernels.AddProduct, (GpuKernels.ProductSide, GpuKernels.ProductSide), result, scale, left, right, lowerOnly ? 1 : 0);

    /// <summary>Never throws: a broken GPU fails to free things too, and that must not replace the error that is on its way up.</summary>
    public void Dispose()
    {
        lock (turn)
        {
            try
            {
                accelerator.Dispose();
            }
            catch (AcceleratorException)
            {
                // Otherwise the finalizers of its kernels and buffers would call the driver, and their errors would abort the process.
                MarkDisposed(accelerator);
            }

            accelerator.Context.Dispose();
        }
    }

    [UnsafeAccessor(UnsafeAccessorKind.Method, Name = "MarkDisposed_Unsafe")]
    private static extern bool MarkDisposed(DisposeBase resource);

    /// <summary>Cuts a transfer into parts that fit the staging buffers.</summary>
    /// <param name="move">Given the part on the device and on the host, and the device's stage as a buffer and as a matrix.</param>
    private void InStages(Strided matrix, Block rows, Action<Strided, Block, ArrayView<double>, Strided> move)
    {
        for (var left = 0; left < matrix.Width; left += StagedNumbers)
        {
            var width = Math.Min(StagedNumbers, matrix.Width - left);
            for (var top = 0; top < matrix.Height; top += StagedNumbers / width)
            {
                var height = Math.Min(StagedNumbers / width, matrix.Height - top);
                var window = matrix.Window(top, height, left, width);
                var part = rows.RowsFrom(top, height).ColumnsFrom(left, width);
                ArgumentOutOfRangeException.ThrowIfNotEqual((part.Height, part.Width), (height, width));
                Call(() =>
                {
                    deviceStage ??= accelerator.Allocate1D<double>(StagedNumbers);
                    var stage = deviceStage.View.BaseView.SubView(0, height * width);
                    move(window, part, stage, new Strided(stage, 0, height, width, width, 1));
                });
            }
        }
    }

    private void Call(Action call) => Call(() =>
    {
        call();
        return true;
    });

    private T Call<T>(Func<T> call)
    {
        lock (turn)
        {
            try
            {
                if (firstFault is null)
                {
                    ObjectDisposedException.ThrowIf(accelerator.IsDisposed, this);
                    return call();
                }
            }
            catch (Exception fault) when (firstFault is null && fault.GetBaseException() is AcceleratorException)
            {
                firstFault = fault.GetBaseException();
                Dispose();
            }

            throw new DeviceFaultException(name, DriverErrors.Describe(firstFault), firstFault);
        }
    }

    private void Free(IDisposable buffer)
    {
        try
        {
            Call(buffer.Dispose);
        }
        catch (Exception fault) when (fault is DeviceFaultException or ObjectDisposedException)
        {
            // The buffer went with the accelerator, and the next call that needs an answer reports the fault.
        }
    }

    private sealed class Allocation(GpuQueue queue, IDisposable buffer) : IDisposable
    {
        public void Dispose() => queue.Free(buffer);
    }
}
