using Wavemend.Fixtures;

namespace Wavemend.Outside.Tests;

internal static class SmallInput
{
    /// <summary>Simulates <see cref="SmallCandidate"/> into a folder, and returns the flags that name its files.</summary>
    public static async Task<string[]> WriteAsync(TemporaryFolder folder, string patch = "{}")
    {
        await File.WriteAllTextAsync(folder.PathTo("source.json"), SmallCandidate.Json(patch), TestContext.Current.CancellationToken);
        var run = await ChildProcess.RunAsync(
            ChildProcess.Wavemend, "simulate", "--candidate", folder.PathTo("source.json"), "--duration", "1e5", "--out", folder.Root);
        Assert.True(run.ExitCode == 0, run.Error);
        return ["--data", folder.PathTo("data.csv"), "--candidate", folder.PathTo("candidate.json")];
    }
}
