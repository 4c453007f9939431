using System.Diagnostics;
using System.Text.Json.Nodes;
using Wavemend.Fixtures;

namespace Wavemend.Cli.Tests.Commands;

/// <summary>Folders that the first release's <c>infer</c> wrote, resumed by this one.</summary>
public sealed class ReleaseFolderTests
{
    [Theory]
    [InlineData("auto", "")]
    [InlineData("auto", "--samples 200")]
    [InlineData("paper", "")]
    public async Task FolderWhoseBudgetRanOut_GoesOnFromItsCalls(string recipe, string flags)
    {
        using var release = new FirstRelease();
        Dictionary<string, DateTime> Calls() =>
            Directory.GetFiles(release.PathTo($"infer-{recipe}/state/calls")).ToDictionary(path => path, File.GetLastWriteTimeUtc);
        var (paid, expected) = (Calls(), release.Result(recipe));
        var line = $"infer --data data.csv --candidate {recipe}.json --out infer-{recipe} --json {flags}";

        var run = await ChildProcess.RunAsync(new ProcessStartInfo(ChildProcess.Wavemend, line) { WorkingDirectory = release.PathTo("") });

        Assert.True(run.ExitCode == 0, run.Output + run.Error);
        var result = JsonNode.Parse(run.Output);
        Assert.Equal(flags == "", (string)expected["job"] == (string)result["job"]);
        Assert.Equal((int)expected["accurate_calls"], (int)result["accurate_calls"]);
        Assert.InRange(paid.Count, 2, (int)result["accurate_calls"] - 1);
        Assert.Equal((int)result["accurate_calls"], Calls().Count);
        Assert.Empty(paid.Except(Calls()));
    }
}
