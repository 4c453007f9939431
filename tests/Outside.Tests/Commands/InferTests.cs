using System.Diagnostics;
using System.Text.Json;
using System.Text.Json.Nodes;
using Wavemend.Fixtures;

namespace Wavemend.Outside.Tests.Commands;

public sealed class InferTests : IDisposable
{
    private readonly TemporaryFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task Infer_TerminatedInMidJobAndStartedAgain_RepeatsNoFinishedCall()
    {
        var command = InstalledPython.Command("tests/Outside.Tests/Commands/logged.py", folder.PathTo("calls.log"));
        File.WriteAllText(
            folder.PathTo("config.json"), JsonSerializer.Serialize(new { models = new { logged = new { command, processes = 1 } } }));
        File.WriteAllText(folder.PathTo("source.json"), SmallCandidate.Json("""{"samples": 1000}"""));
        await ChildProcess.RunAsync(Start("simulate", "--candidate", "source.json", "--duration", "1e5", "--out", "."));
        var candidate = JsonNode.Parse(File.ReadAllText(folder.PathTo("candidate.json")));
        candidate["accurate"]["model"] = "logged";
        File.WriteAllText(folder.PathTo("candidate.json"), candidate.ToJsonString());
        string[] infer =
            ["infer", "--data", "data.csv", "--candidate", "candidate.json", "--config", "config.json", "--out", "out", "--json"];

        var start = Start(infer);
        start.RedirectStandardError = true;
        using var first = Process.Start(start);
        var errors = first.StandardError.ReadToEndAsync(TestContext.Current.CancellationToken);
        while (!first.HasExited && Calls().Length < 4)
        {
            await Task.Delay(20, TestContext.Current.CancellationToken);
        }

        await ChildProcess.RunAsync("sh", "-c", $"kill -TERM {first.Id}");
        await first.WaitForExitAsync(TestContext.Current.CancellationToken);
        var before = Calls().Length;
        var result = await RunAsync(infer);

        Assert.Equal((1, true), (first.ExitCode, (await errors).Contains("Interrupted.")));
        Assert.InRange(before, 4, Calls().Length - 1);
        Assert.Equal((int)result["accurate_calls"], Calls().Length);
    }

    private string[] Calls() => File.Exists(folder.PathTo("calls.log")) ? File.ReadAllLines(folder.PathTo("calls.log")) : [];

    private ProcessStartInfo Start(params string[] arguments) => new(ChildProcess.Wavemend, arguments) { WorkingDirectory = folder.Root };

    private async Task<JsonNode> RunAsync(params string[] arguments)
    {
        var run = await ChildProcess.RunAsync(Start(arguments));
        Assert.True(run.ExitCode == 0, run.Output + run.Error);
        return JsonNode.Parse(run.Output);
    }
}
