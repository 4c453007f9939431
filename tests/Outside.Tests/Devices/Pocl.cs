using System.Diagnostics;
using System.Runtime.InteropServices;
using Wavemend.Fixtures;
using Wavemend.Numerics.Devices;
using Wavemend.Numerics.Devices.Gpu;

namespace Wavemend.Outside.Tests.Devices;

/// <summary>PoCL: a real OpenCL driver whose device is the processor. Its loader knows where it was installed.</summary>
internal static class Pocl
{
    public static IComputeDevice Open(long memoryBytes)
    {
        NativeLibrary.Load(Installed.Tool("gpu", "lib/libOpenCL.so.1"));
        Assert.Single(GpuDrivers.Find(DeviceChoice.Opencl));
        return GpuDrivers.Open(DeviceChoice.Opencl, 0, memoryBytes);
    }

    /// <summary>The <c>wavemend</c> command on a machine that has the driver, but not the unversioned name of its loader.</summary>
    public static ProcessStartInfo Wavemend(TemporaryFolder folder, params string[] arguments)
    {
        var libraries = Directory.CreateDirectory(folder.PathTo("lib")).FullName;
        File.Copy(Installed.Tool("gpu", "lib/libOpenCL.so.1"), Path.Combine(libraries, "libOpenCL.so.1"), overwrite: true);
        return new(ChildProcess.Wavemend, arguments) { Environment = { ["LD_LIBRARY_PATH"] = libraries } };
    }
}
