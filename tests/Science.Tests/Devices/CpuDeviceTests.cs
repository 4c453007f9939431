using Wavemend.Numerics;
using Wavemend.Numerics.Devices;
using Wavemend.Numerics.Regression;

namespace Wavemend.Science.Tests.Devices;

public class CpuDeviceTests : DeviceContract
{
    private protected override IComputeDevice Device { get; } = new CpuDevice();

    [Fact]
    public void Hyperlikelihood_ConjugateGradientsOnANearlySingularMatrix_IsAnError()
    {
        double[][] points = [.. new RandomStream(1, "points").Gaussians(3 * 100).Chunk(3)];
        double[][] outputs = [.. new RandomStream(1, "outputs").Gaussians(100).Chunk(1)];
        using var hyperlikelihood = new Hyperlikelihood(Device, points, outputs, LinearSolver.ConjugateGradients);

        var fault = Assert.Throws<NotConvergedException>(() =>
            hyperlikelihood.At(SquaredExponential.WithLengths([9, 9, 9], 1e-13), TestContext.Current.CancellationToken));

        Assert.Contains("after 1000 steps", fault.Message);
    }
}
