using System.Diagnostics;
using System.Text.Json;
using Wavemend.Fixtures;

namespace Wavemend.Outside.Tests.Devices;

/// <summary>The command on a machine whose NVIDIA driver is cuda.c, where no GPU passes its self-test.</summary>
public sealed class CudaStartTests : IDisposable
{
    private const string WrongAnswers = "'cuda: Stand-in' is refused: in the self-test its Gram matrix differs from the CPU's";

    private readonly TemporaryFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("INIT_ERROR=803", "its driver does not start: system has unsupported display driver / cuda driver combination")]
    [InlineData("START_ERROR=2", "out of memory")]
    [InlineData("LOAD_ERROR=221", "PTX JIT compiler library not found")]
    [InlineData("LAUNCH_ERROR=214", "uncorrectable ECC error encountered")]
    public async Task Devices_WithAFaultyDriver_ShowsTheFirstCauseAndLeavesAutoOnTheCpu(string fault, string cause)
    {
        var run = await ChildProcess.RunAsync(await WithDriverAsync(fault, "devices", "--json"));

        Assert.Equal((1, ""), (run.ExitCode, run.Error));
        var devices = run.Output.Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(line => JsonElement.Parse(line)).ToArray();
        Assert.Contains(cause, devices[0].GetProperty("refusal").GetString());
        Assert.True(devices[^1].GetProperty("chosen_by_auto").GetBoolean());
    }

    [Fact]
    public async Task Devices_WithADriverButNoGpu_RefusesNothing()
    {
        var run = await ChildProcess.RunAsync(await WithDriverAsync("INIT_ERROR=100", "devices"));

        Assert.Equal(0, run.ExitCode);
        Assert.DoesNotContain("cuda", run.Output);
    }

    [Fact]
    public async Task Infer_WithAGpuThatBreaksInItsSelfTest_GivesWayUnderAutoAndStopsUnderCuda()
    {
        string[] infer = ["infer", .. await SmallInput.WriteAsync(folder), "--out", folder.PathTo("out"), "--json"];

        var asked = await ChildProcess.RunAsync(await WithDriverAsync("LAUNCH_ERROR=214", [.. infer, "--device", "cuda"]));
        var auto = await ChildProcess.RunAsync(await WithDriverAsync("LAUNCH_ERROR=214", infer));

        Assert.Equal((2, 0), (asked.ExitCode, auto.ExitCode));
        Assert.All([asked, auto], run => Assert.Contains("'cuda: Stand-in' is refused: uncorrectable ECC error", run.Error));
        Assert.Equal("cpu", JsonElement.Parse(auto.Output).GetProperty("provenance").GetProperty("device").GetString());
    }

    [Fact]
    public async Task Devices_UnderWsl_ReachesTheGpusSelfTest()
    {
        var version = folder.PathTo("version");
        await File.WriteAllTextAsync(version, "Linux version 5.15.167.4-microsoft-standard-WSL2", TestContext.Current.CancellationToken);
        var start = await WithDriverAsync("INIT_ERROR=0", "devices");
        start.Environment["LD_PRELOAD"] =
            await StandIn.BuildAsync("Devices/wsl.c", folder.PathTo("wsl.so"), $"-DVERSION_FILE=\"{version}\"");

        var run = await ChildProcess.RunAsync(start);

        Assert.Equal("", run.Error);
        Assert.Contains(WrongAnswers, run.Output);
    }

    private async Task<ProcessStartInfo> WithDriverAsync(string fault, params string[] arguments)
    {
        await StandIn.BuildAsync("Devices/cuda.c", folder.PathTo("lib/libcuda.so.1"), $"-D{fault}");
        return new(ChildProcess.Wavemend, arguments) { Environment = { ["LD_LIBRARY_PATH"] = folder.PathTo("lib") } };
    }
}
