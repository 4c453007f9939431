using System.Reflection;
using ILGPU;
using ILGPU.Backends.EntryPoints;
using ILGPU.Backends.PTX;
using ILGPU.Runtime;
using ILGPU.Runtime.Cuda;
using Wavemend.Fixtures;
using Wavemend.Numerics.Devices.Gpu;

namespace Wavemend.Outside.Tests.Devices;

/// <summary>ILGPU can emit PTX that NVIDIA's assembler refuses, and finding that out needs no GPU.</summary>
public class PtxTests
{
    public static TheoryData<string> Kernels =>
        [.. typeof(GpuKernels).GetMethods(BindingFlags.Public | BindingFlags.Static).Select(method => method.Name)];

    [Theory]
    [MemberData(nameof(Kernels))]
    public async Task Kernel_CompiledForCuda_AssemblesInDoublePrecisionWithoutSpills(string name)
    {
        using var folder = new TemporaryFolder();
        using var context = Context.Create(_ => { });
        using var backend = new PTXBackend(context, CudaArchitecture.SM_80, CudaInstructionSet.ISA_80, null);
        var entry = EntryPointDescription.FromExplicitlyGroupedKernel(typeof(GpuKernels).GetMethod(name));
        var ptx = ((PTXCompiledKernel)backend.Compile(entry, KernelSpecialization.Empty)).PTXAssembly;
        await File.WriteAllTextAsync(folder.PathTo("kernel.ptx"), ptx, TestContext.Current.CancellationToken);

        foreach (var architecture in new[] { "sm_80", "sm_90" })
        {
            var run = await ChildProcess.RunAsync(
                Installed.Tool("gpu", "bin/ptxas"), $"-arch={architecture}", "-v", folder.PathTo("kernel.ptx"), "-o",
                folder.PathTo("kernel.cubin"));

            Assert.True(run.ExitCode == 0, run.Error);
            Assert.Contains(" 0 bytes spill stores", run.Error);
        }

        Assert.Contains(".f64", ptx);
        Assert.DoesNotMatch(@"(add|sub|mul|div|fma|cvt)\S*\.f32", ptx);
    }
}
