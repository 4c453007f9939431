using Wavemend.Numerics;
using Wavemend.Numerics.Devices;
using Wavemend.Numerics.Regression;

namespace Wavemend.Cli.Devices;

/// <summary>How one device did in its self-test, and how fast it is.</summary>
/// <param name="ChosenByAuto">Whether <c>--device auto</c> takes it.</param>
/// <param name="Refusal">Why no job may use it, or null.</param>
internal sealed record DeviceReport(
    string Name,
    long? MemoryBytes,
    bool ChosenByAuto = false,
    string? Refusal = null,
    double? GramGflops = null,
    double? TrainingStepS = null)
{
    /// <summary>A training set small enough for the slowest device to finish in seconds.</summary>
    public const int Points = 800;

    private const int Dimensions = 6, Outputs = 100, RowLength = 2000;

    /// <summary>Tests and times every device in order of preference.</summary>
    public static IEnumerable<DeviceReport> OfThisMachine()
    {
        var chosen = false;
        foreach (var listing in ComputeDevices.FindAll())
        {
            var report = Of(listing);
            var choose = !chosen && listing.IsGpu && report.Refusal is null;
            chosen |= choose;
            yield return report with { ChosenByAuto = choose };
        }

        using var cpu = new CpuDevice();
        yield return Timed(cpu, null) with { ChosenByAuto = !chosen };
    }

    private static DeviceReport Of(DeviceListing listing)
    {
        try
        {
            using var device = DeviceSelfTest.StartTested(listing);
            return Timed(device, listing.MemoryBytes);
        }
        catch (Exception refusal) when (refusal is DeviceException or DeviceFaultException)
        {
            return new(listing.Name, listing.MemoryBytes, Refusal: refusal.Message);
        }
    }

    private static DeviceReport Timed(IComputeDevice device, long? memoryBytes)
    {
        var random = new RandomStream(0, "device timing");
        double[][] Draw(int length) => [.. random.Gaussians(Points * length).Chunk(length)];
        var rows = Draw(RowLength);
        using var hyperlikelihood = new Hyperlikelihood(device, Draw(Dimensions), Draw(Outputs), LinearSolver.Cholesky);
        var kernel = SquaredExponential.WithLengths([.. Enumerable.Repeat(1.0, Dimensions)], nugget: 0.01);
        return new(
            device.Name,
            memoryBytes,
            GramGflops: 1e-9 * Points * Points * RowLength / BestSeconds(() => device.InnerProducts(rows, rows)),
            TrainingStepS: BestSeconds(() => hyperlikelihood.At(kernel)));
    }

    /// <summary>The first run includes compilation, so the second is usually the one that counts.</summary>
    private static double BestSeconds(Action work) => Enumerable.Range(0, 2).Min(_ =>
    {
        var start = Machine.Clock.GetTimestamp();
        work();
        return Machine.Clock.GetElapsedTime(start).TotalSeconds;
    });
}
