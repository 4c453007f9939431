using ILGPU.Runtime.Cuda;
using ILGPU.Runtime.OpenCL;

namespace Wavemend.Numerics.Devices.Gpu;

internal static class DriverErrors
{
    /// <summary>The cause of a fault as a clause, with the name under which the driver's manual lists it.</summary>
    public static string Describe(Exception fault) => fault.GetBaseException() switch
    {
        CudaException cuda => $"{cuda.Message.TrimEnd('.')} ({cuda.Error})",
        CLException openCL => $"its driver reports {openCL.Error}",
        var other => other.Message.TrimEnd('.'),
    };
}
