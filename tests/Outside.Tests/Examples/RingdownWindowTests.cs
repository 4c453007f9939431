using Wavemend.Fixtures;

namespace Wavemend.Outside.Tests.Examples;

public sealed class RingdownWindowTests
{
    /// <summary>The model is defined in frequency and starts at once, so its template rings at the end of any window.</summary>
    [Fact]
    public async Task ShorterWindowOfAnInjection_IsNotTakenForAWrongPeak()
    {
        using var folder = new TemporaryFolder();
        var example = Repository.PathTo("examples/ten-lines");
        Task<ProcessResult> RunAsync(string command, params string[] flags) => ChildProcess.RunAsync(
            InstalledPython.Start(folder.Root, ChildProcess.Wavemend, [command, "--config", $"{example}/config.json", .. flags]));
        await RunAsync("simulate", "--candidate", $"{example}/source.json", "--duration", "80000", "--step", "20", "--out", ".");

        var run = await RunAsync(
            "infer", "--data", "data.csv", "--candidate", "candidate.json", "--start", "0", "--duration", "30000", "--out", "out");

        Assert.True(run.ExitCode == 0, run.Output + run.Error);
    }
}
