using Wavemend.Numerics.Devices;

namespace Wavemend.Science.Tests.Devices;

public class ComputeDevicesTests
{
    private static readonly DeviceListing Sloppy =
        new("cuda: Sloppy", true, 1 << 30, () => new RoundingDevice("cuda: Sloppy", x => (float)x));
    private static readonly DeviceListing Broken =
        new("cuda: Broken", true, 1 << 30, () => new RoundingDevice("cuda: Broken", _ => double.NaN));
    private static readonly DeviceListing Sound = new("cuda: Sound", true, 1 << 30, () => new RoundingDevice("cuda: Sound", x => x));
    private static readonly DeviceListing Dead =
        new("cuda: Dead", true, 1 << 30, () => throw new InvalidOperationException("No kernel image."));

    [Fact]
    public void Open_AskedForAndWrong_IsRefusedByName()
    {
        var message = Assert.Throws<DeviceException>(() => ComputeDevices.Open(DeviceChoice.Cuda, [Sloppy, Broken, Dead], null)).Message;

        Assert.Contains("'cuda: Sloppy' is refused", message);
        Assert.Contains("'cuda: Broken' is refused", message);
        Assert.Contains("'cuda: Dead' is refused: No kernel image", message);
    }

    [Fact]
    public void Open_AskedForAndMissing_IsAnError() =>
        Assert.StartsWith(
            "no opencl device", Assert.Throws<DeviceException>(() => ComputeDevices.Open(DeviceChoice.Opencl, [], null)).Message);

    [Fact]
    public void Open_Auto_TakesTheFirstSoundGpuElseTheCpuAndWarnsOfTheRest()
    {
        var warnings = new List<string>();

        Assert.Equal("cuda: Sound", ComputeDevices.Open(DeviceChoice.Auto, [Sloppy, Sound], warnings.Add).Name);
        Assert.Equal("cpu", ComputeDevices.Open(DeviceChoice.Auto, [Dead], warnings.Add).Name);
        Assert.Collection(warnings, first => Assert.Contains("Sloppy", first), second => Assert.Contains("Dead", second));
    }

    private sealed class RoundingDevice(string name, Converter<double, double> round) : IComputeDevice
    {
        private readonly CpuDevice cpu = new();

        public string Name => name;

        public double[][] InnerProducts(IReadOnlyList<double[]> left, IReadOnlyList<double[]> right) =>
            [.. cpu.InnerProducts(left, right).Select(row => Array.ConvertAll(row, round))];

        public void AddCombinations(IReadOnlyList<double[]> targets, IReadOnlyList<double[]> weights, IReadOnlyList<double[]> rows) =>
            cpu.AddCombinations(targets, weights, rows);

        public IMatrixSpace Reserve(long numbers) => cpu.Reserve(numbers);

        public void Dispose() => cpu.Dispose();
    }
}
