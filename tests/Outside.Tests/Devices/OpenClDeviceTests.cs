using System.Text.Json;
using Wavemend.Fixtures;
using Wavemend.Numerics.Devices;
using Wavemend.Numerics.Devices.Cpu;
using Wavemend.Numerics.Devices.Gpu;
using Wavemend.Science.Tests.Devices;

namespace Wavemend.Outside.Tests.Devices;

[Collection(nameof(Pocl))]
public class OpenClDeviceTests : DeviceContract
{
    private static readonly Lazy<IComputeDevice> Shared = new(() => Pocl.Open(1L << 30));

    private protected override IComputeDevice Device => Shared.Value;

    [Fact]
    public void Reserve_MatricesThatFit_StayOnTheDeviceUntilItIsFull()
    {
        const long OverAQuarter = 40_000_000;
        using (var first = Device.Reserve(OverAQuarter))
        using (var second = Device.Reserve(OverAQuarter))
        {
            Assert.IsType<GpuSpace>(first);
            Assert.IsType<HostSpace>(second);
        }

        using var afterwards = Device.Reserve(OverAQuarter);
        Assert.IsType<GpuSpace>(afterwards);
    }

    [Fact]
    public async Task Devices_WithOnlyAnOpenClProcessor_TestsItButLeavesAutoOnTheCpu()
    {
        using var folder = new TemporaryFolder();

        var run = await ChildProcess.RunAsync(Pocl.Wavemend(folder, "devices", "--json"));

        Assert.True(run.ExitCode == 0, run.Output + run.Error);
        var devices = run.Output.Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(line => JsonElement.Parse(line)).ToArray();
        Assert.Equal(
            [("opencl", false), ("cpu", true)],
            devices.Select(device =>
                (device.GetProperty("name").GetString().Split(':')[0], device.GetProperty("chosen_by_auto").GetBoolean())));
        Assert.All(devices, device => Assert.True(device.GetProperty("training_step_s").GetDouble() > 0));
    }
}

/// <summary>With 2 MB a block is 90 rows square, and the larger training sets stream.</summary>
[Collection(nameof(Pocl))]
public class SmallOpenClDeviceTests : DeviceContract
{
    private static readonly Lazy<IComputeDevice> Shared = new(() => Pocl.Open(1 << 21));

    private protected override IComputeDevice Device => Shared.Value;
}
