using Wavemend.Numerics.Devices.Gpu;

namespace Wavemend.Numerics.Devices;

/// <summary>The values of <c>--device</c>.</summary>
internal enum DeviceChoice
{
    /// <summary>The first GPU that passes its self-test, else the CPU.</summary>
    Auto,
    Cpu,
    Cuda,
    Opencl,
}

/// <summary>A CUDA or OpenCL device that a driver offers.</summary>
/// <param name="IsGpu">False for an OpenCL device that runs on the processor, which is slower than <see cref="CpuDevice"/>.</param>
/// <param name="MemoryBytes">Null for a driver that could not list its devices.</param>
/// <param name="Start">Starts the device without testing it.</param>
internal sealed record DeviceListing(string Name, bool IsGpu, long? MemoryBytes, Func<IComputeDevice> Start);

/// <summary>A device that was asked for is missing or gives wrong answers. The message is a clause that names it.</summary>
internal sealed class DeviceException(string message, Exception? cause = null) : Exception(message, cause);

/// <summary>Chooses and opens the device of a process.</summary>
internal static class ComputeDevices
{
    /// <summary>The values of <see cref="DeviceChoice"/>, in words for the user.</summary>
    public const string Choices = "auto (a GPU if there is one), cpu, cuda or opencl";

    /// <summary>Every device besides the CPU, in order of preference.</summary>
    public static IEnumerable<DeviceListing> FindAll() => Find(DeviceChoice.Cuda).Concat(Find(DeviceChoice.Opencl));

    /// <summary>The devices that a choice could take besides the CPU, in order of preference.</summary>
    public static IEnumerable<DeviceListing> Find(DeviceChoice choice) => choice switch
    {
        DeviceChoice.Cpu => [],
        DeviceChoice.Auto => FindAll().Where(listing => listing.IsGpu),
        _ => GpuDrivers.Find(choice).OrderByDescending(listing => listing.IsGpu),
    };

    /// <summary>Opens a device that several threads and jobs may share.</summary>
    /// <param name="warn">Told of each device that is refused while the search goes on.</param>
    /// <exception cref="DeviceException">CUDA or OpenCL was asked for, and no such device works.</exception>
    public static IComputeDevice Open(DeviceChoice choice, Action<string>? warn = null) => Open(choice, Find(choice), warn);

    public static IComputeDevice Open(DeviceChoice choice, IEnumerable<DeviceListing> listings, Action<string>? warn)
    {
        var refusals = new List<string>();
        foreach (var listing in listings)
        {
            try
            {
                var device = DeviceSelfTest.StartTested(listing);
                refusals.ForEach(refusal => warn?.Invoke(refusal));
                return device;
            }
            catch (DeviceException refusal)
            {
                refusals.Add(refusal.Message);
            }
        }

        if (choice is DeviceChoice.Auto or DeviceChoice.Cpu)
        {
            refusals.ForEach(refusal => warn?.Invoke(refusal));
            return new CpuDevice();
        }

        throw new DeviceException(
            refusals.Count > 0 ? string.Join("; ", refusals) : $"no {choice.ToString().ToLowerInvariant()} device was found");
    }
}
