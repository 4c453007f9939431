using System.Diagnostics;
using Wavemend.Fixtures;

namespace Wavemend.Cli.Tests.Commands;

/// <summary>A folder in which <c>simulate</c> has written the small source as <c>spectrum/</c>.</summary>
public sealed class SimulatedFiles : IAsyncLifetime
{
    public const string Input = "--data spectrum/data.csv --candidate spectrum/candidate.json";

    private readonly TemporaryFolder folder = new();

    public async ValueTask InitializeAsync()
    {
        await File.WriteAllTextAsync(PathTo("source.json"), SmallCandidate.Json("""{"samples": 1000}"""));
        await RunAsync("simulate --candidate source.json --duration 1e5 --out spectrum", expectedStatus: 0);
    }

    public ValueTask DisposeAsync()
    {
        folder.Dispose();
        return default;
    }

    public string PathTo(string relative) => folder.PathTo(relative);

    /// <summary>Runs the real command in the folder, under a locale that writes decimal commas.</summary>
    public async Task<ProcessResult> RunAsync(string line, int expectedStatus, int cores = 2)
    {
        var start = new ProcessStartInfo(ChildProcess.Wavemend, line) { WorkingDirectory = folder.Root };
        start.Environment["LC_ALL"] = "de_DE.UTF-8";
        start.Environment["DOTNET_PROCESSOR_COUNT"] = $"{cores}";
        var result = await ChildProcess.RunAsync(start);
        Assert.True(result.ExitCode == expectedStatus, $"{line}: exit status {result.ExitCode}\n{result.Output}\n{result.Error}");
        Assert.DoesNotContain("   at ", result.Error);
        return result;
    }
}
