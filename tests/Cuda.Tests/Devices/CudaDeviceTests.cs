using Wavemend.Numerics;
using Wavemend.Numerics.Algebra;
using Wavemend.Numerics.Devices;
using Wavemend.Numerics.Devices.Gpu;
using Wavemend.Numerics.Regression;
using Wavemend.Science.Tests.Devices;

namespace Wavemend.Cuda.Tests.Devices;

/// <summary>The machine's first CUDA device that passes its self-test. Without one, every test fails with the cause.</summary>
public class CudaDeviceTests : DeviceContract
{
    private static readonly Lazy<IComputeDevice> Shared = new(() => ComputeDevices.Open(DeviceChoice.Cuda));

    private protected override IComputeDevice Device => Shared.Value;

    /// <summary>A missing barrier shows only on a real GPU, and only when there are enough groups to fill it.</summary>
    [Fact]
    public void Hyperlikelihood_AtThePapersSize_MatchesTheCpuAndRepeatsToTheBit()
    {
        const int Points = 4096;
        var random = new RandomStream(1, "the paper's size");
        double[][] Draw(int length) => [.. random.Gaussians(Points * length).Chunk(length)];
        var (points, outputs) = (Draw(6), Draw(400));
        var kernel = SquaredExponential.WithLengths([1, 1, 1, 2, 2, 2], 0.01);
        using var onCpu = new Hyperlikelihood(new CpuDevice(), points, outputs, LinearSolver.Cholesky);
        using var onGpu = new Hyperlikelihood(Device, points, outputs, LinearSolver.Cholesky);
        double[] Answers(Hyperlikelihood hyperlikelihood)
        {
            var step = hyperlikelihood.At(kernel, TestContext.Current.CancellationToken);
            return [step.LogValue, step.NuggetSlope, .. step.ScalingSlopes.SelectMany(row => row)];
        }

        var (expected, found) = (Answers(onCpu), Answers(onGpu));

        Assert.InRange(found.DistanceTo(expected) / expected.Norm, 0, 1e-10);
        Assert.All(Enumerable.Range(0, 5), _ => Assert.Equal(found, Answers(onGpu)));
    }
}

/// <summary>With 2 MB a block is 90 rows square, and the larger training sets stream.</summary>
public class SmallCudaDeviceTests : DeviceContract
{
    private static readonly Lazy<IComputeDevice> Shared = new(() =>
    {
        Assert.NotEmpty(GpuDrivers.Find(DeviceChoice.Cuda));
        return GpuDrivers.Open(DeviceChoice.Cuda, 0, 1 << 21);
    });

    private protected override IComputeDevice Device => Shared.Value;
}
