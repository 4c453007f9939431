using System.Runtime.InteropServices;
using ILGPU;
using ILGPU.Runtime;
using ILGPU.Runtime.Cuda;
using ILGPU.Runtime.OpenCL;

namespace Wavemend.Numerics.Devices.Gpu;

/// <summary>Finds the devices of the installed drivers. Where there is no driver, ILGPU is never loaded.</summary>
internal static class GpuDrivers
{
    private static readonly Lazy<nint> Cuda = new(() => Load("libcuda.so.1", "nvcuda.dll"));
    private static readonly Lazy<nint> OpenCL = new(() => Load("libOpenCL.so.1", "OpenCL.dll"));

    /// <summary>ILGPU asks for unversioned names such as libOpenCL.so, which only development packages install.</summary>
    private static readonly Lazy<bool> Resolver = new(() =>
    {
        NativeLibrary.SetDllImportResolver(typeof(Context).Assembly, (name, _, _) =>
            name.Contains("OpenCL", StringComparison.OrdinalIgnoreCase) ? OpenCL.Value : name == "cuda" ? Cuda.Value : 0);
        return true;
    });

    public static IEnumerable<DeviceListing> Find(DeviceChoice kind) =>
        (kind == DeviceChoice.Cuda ? Cuda : OpenCL).Value != 0 && Resolver.Value ? Listings(kind) : [];

    /// <param name="index">The device's place among those that <see cref="Find"/> lists for its kind.</param>
    /// <param name="memoryBytes">Less memory than the device has, to make it stream.</param>
    public static GpuDevice Open(DeviceChoice kind, int index, long memoryBytes = long.MaxValue)
    {
        var context = ContextOf(kind);
        var device = context.Devices[index];
        var queue = new GpuQueue(device.CreateAccelerator(context));
        return new(NameOf(kind, device), queue, Math.Min(memoryBytes, queue.MemoryBytes));
    }

    private static DeviceListing[] Listings(DeviceChoice kind)
    {
        using var context = ContextOf(kind);
        return
        [
            .. from found in context.Devices.Index()
               where found.Item.AcceleratorType != AcceleratorType.CPU
               let isGpu = found.Item is not CLDevice { DeviceType: not CLDeviceType.CL_DEVICE_TYPE_GPU }
               select new DeviceListing(NameOf(kind, found.Item), isGpu, found.Item.MemorySize, () => Open(kind, found.Index)),
        ];
    }

    private static Context ContextOf(DeviceChoice kind) =>
        Context.Create(builder => _ = kind == DeviceChoice.Cuda ? builder.Cuda() : builder.OpenCL());

    private static string NameOf(DeviceChoice kind, Device device) => $"{kind.ToString().ToLowerInvariant()}: {device.Name.Trim()}";

    private static nint Load(string onLinux, string onWindows) =>
        NativeLibrary.TryLoad(OperatingSystem.IsWindows() ? onWindows : onLinux, out var library) ? library : 0;
}
