using System.Reflection;
using System.Runtime.InteropServices;
using System.Runtime.Loader;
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

    /// <summary>An assembly can have only one DllImport resolver, and ILGPU's own is needed by a host that uses it under WSL.</summary>
    static GpuDrivers() => AssemblyLoadContext.GetLoadContext(typeof(GpuDrivers).Assembly)!.ResolvingUnmanagedDll += Resolve;

    /// <summary>A driver that is installed but does not work is listed as one device, which is refused with the cause.</summary>
    public static IEnumerable<DeviceListing> Find(DeviceChoice kind)
    {
        try
        {
            return (kind == DeviceChoice.Cuda ? Cuda : OpenCL).Value == 0 ? [] : Listings(kind);
        }
        catch (Exception fault) // drivers throw many kinds, and each means the same here
        {
            return [new(Prefix(kind), IsGpu: true, MemoryBytes: null, () => throw fault)];
        }
    }

    /// <param name="index">The device's place among those that <see cref="Find"/> lists for its kind.</param>
    /// <param name="memoryBytes">Less memory than the device has, to make it stream.</param>
    public static GpuDevice Open(DeviceChoice kind, int index, long memoryBytes = long.MaxValue)
    {
        var context = ContextOf(kind);
        var device = DevicesOf(kind, context)[index];
        return new(new GpuQueue(NameOf(kind, device), device.CreateAccelerator(context)), Math.Min(memoryBytes, device.MemorySize));
    }

    private static DeviceListing[] Listings(DeviceChoice kind)
    {
        using var context = ContextOf(kind);
        return
        [
            .. from found in DevicesOf(kind, context).Index()
               let isGpu = found.Item is not CLDevice { DeviceType: not CLDeviceType.CL_DEVICE_TYPE_GPU }
               select new DeviceListing(NameOf(kind, found.Item), isGpu, found.Item.MemorySize, () => Open(kind, found.Index)),
        ];
    }

    /// <summary>Never <c>builder.Cuda()</c>: under WSL that sets a resolver each time, and so throws the second time.</summary>
    private static Context ContextOf(DeviceChoice kind) =>
        Context.Create(builder => _ = kind == DeviceChoice.Cuda ? builder : builder.OpenCL());

    private static Device[] DevicesOf(DeviceChoice kind, Context context) =>
        kind == DeviceChoice.Cuda ? CudaDevices() : [.. context.Devices.OfType<CLDevice>()];

    /// <summary>ILGPU hides why it lists no device, so the driver is asked first.</summary>
    private static unsafe Device[] CudaDevices()
    {
        var initialise = (delegate* unmanaged<uint, CudaError>)NativeLibrary.GetExport(Cuda.Value, "cuInit");
        var status = initialise(0);
        if (status == CudaError.CUDA_ERROR_NO_DEVICE)
        {
            return [];
        }

        if (status != CudaError.CUDA_SUCCESS)
        {
            var describe = (delegate* unmanaged<CudaError, nint*, CudaError>)NativeLibrary.GetExport(Cuda.Value, "cuGetErrorString");
            nint text = 0;
            describe(status, &text);
            var cause = Marshal.PtrToStringUTF8(text) ?? "it gives no cause";
            throw new DeviceException($"its driver does not start: {cause} (CUDA error {(int)status})");
        }

        Device[] devices = [.. CudaDevice.GetDevices(_ => true)];
        return devices.Length > 0
            ? devices
            : throw new DeviceException("its driver starts, but offers no GPU that ILGPU can use; the GPU may be newer than ILGPU");
    }

    /// <summary>ILGPU asks for unversioned names such as libOpenCL.so, which only development packages install.</summary>
    private static nint Resolve(Assembly asker, string library) => asker.GetName().Name != "ILGPU" ? 0
        : library == "cuda" ? Cuda.Value
        : library.Contains("OpenCL", StringComparison.OrdinalIgnoreCase) ? OpenCL.Value : 0;

    private static string Prefix(DeviceChoice kind) => kind.ToString().ToLowerInvariant();

    private static string NameOf(DeviceChoice kind, Device device) => $"{Prefix(kind)}: {device.Name.Trim()}";

    private static nint Load(string onLinux, string onWindows) =>
        NativeLibrary.TryLoad(OperatingSystem.IsWindows() ? onWindows : onLinux, out var library) ? library : 0;
}
