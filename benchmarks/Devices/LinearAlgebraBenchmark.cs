using Wavemend.Benchmarks.Frame;
using Wavemend.Numerics;
using Wavemend.Numerics.Devices;

namespace Wavemend.Benchmarks.Devices;

internal sealed class LinearAlgebraBenchmark : IBenchmark
{
    private const int Size = 1600;

    public string Name => "linear-algebra";

    public Table Run(Peers peers)
    {
        using var device = new CpuDevice();
        using var space = device.Reserve(3L * Size * Size);
        var (a, b, c) = (space.Allocate(Size, Size), space.Allocate(Size, Size), space.Allocate(Size, Size));
        a.Write([.. new RandomStream(0, "matrix").Gaussians(Size * Size).Chunk(Size)]);
        b.SetDiagonal(Size);
        b.AddProduct(1, a, a);
        var positive = b.Read();

        // Both sides copy the matrix before they factor it.
        void Factor()
        {
            c.Write(positive);
            _ = BlockedCholesky.Factor(c) ?? throw new InvalidOperationException("The matrix has no factor.");
        }

        var theirs = peers.RunPython("Devices/openblas.py", $"{Size}");
        var ours = Timing.Medians(Factor, () => c.AddProduct(1, a, b));
        var operations = 1e-9 * Size * Size * Size;
        return new Table(
            $"Processor time for {Size:N0} × {Size:N0} matrices.", "work", "OpenBLAS, ms", "Wavemend, ms", "ratio", "Gflop/s a core")
            .Row("Cholesky factor", 1e3 * theirs[0], 1e3 * ours[0], ours[0] / theirs[0], operations / 3 / ours[0])
            .Row("matrix product", 1e3 * theirs[1], 1e3 * ours[1], ours[1] / theirs[1], 2 * operations / ours[1]);
    }
}
