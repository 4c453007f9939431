using Wavemend.Fixtures;

namespace Wavemend.Cli.Tests.Commands;

/// <summary>The library's call, on the files that <c>infer</c> gets.</summary>
public class AnalysisTests(SimulatedFiles files) : IClassFixture<SimulatedFiles>
{
    private string Candidate => File.ReadAllText(files.PathTo("spectrum/candidate.json"));

    [Fact]
    public async Task Run_CancelledAndResumed_GivesTheSamplesOfInferAndLeavesTheArraysAlone()
    {
        var data = Columns("spectrum/data.csv");
        using var stop = new CancellationTokenSource();
        var calls = files.PathTo("kept/state/calls");
        var stopAfterACall = new Listener(_ =>
        {
            if (Directory.Exists(calls))
            {
                stop.Cancel();
            }
        });

        Assert.ThrowsAny<OperationCanceledException>(
            () => Analysis.Run(data, Candidate, new() { StateFolder = files.PathTo("kept"), Progress = stopAfterACall }, stop.Token));
        var stored = Directory.GetFiles(calls).ToDictionary(path => path, File.GetLastWriteTimeUtc);
        var result = Run(data, new() { StateFolder = files.PathTo("kept") });
        await files.RunAsync($"infer {SimulatedFiles.Input} --out command", expectedStatus: 0);

        Assert.Equal(Verdict.Trusted, result.Verdict);
        Assert.InRange(stored.Count, 1, result.AccurateCalls);
        Assert.All(stored, call => Assert.Equal(call.Value, File.GetLastWriteTimeUtc(call.Key)));
        Assert.Equal(Columns("command/samples.csv"), result.Samples.ToDictionary());
        Assert.Equal(Columns("spectrum/data.csv"), data);

        data["I_re"][0] *= 1.001;
        Assert.Matches("StateFolder .* other data", Refusal(data, new() { StateFolder = files.PathTo("kept") }));
    }

    [Fact]
    public void Run_BadInput_NamesTheField()
    {
        var data = Columns("spectrum/data.csv");
        File.WriteAllText(files.PathTo("models.json"), """{"models": {"own": {"command": ["no-such-program"]}}}""");
        var outside = SmallCandidate.Json("""{"accurate": {"model": "own"}}""");

        Assert.Contains("I_re", Refusal(new(data) { ["I_re"] = [1, 2] }));
        Assert.Contains("I_re", Refusal(new(data) { ["I_re"] = null }));
        Assert.Contains("no rows", Refusal([]));
        Assert.StartsWith("candidate", Refusal(data, candidate: "candidate.json"));
        Assert.StartsWith("observable", Refusal(data, new() { Observable = "tdi2" }));
        Assert.StartsWith("StateFolder", Refusal(data, new() { StateFolder = "" }));
        Assert.Contains("no-such-program", Refusal(data, new() { ConfigFile = files.PathTo("models.json") }, outside));
    }

    private AnalysisResult Run(Dictionary<string, double[]> data, AnalysisOptions options, string candidate = null) =>
        Analysis.Run(data, candidate ?? Candidate, options, TestContext.Current.CancellationToken);

    private string Refusal(Dictionary<string, double[]> data, AnalysisOptions options = null, string candidate = null) =>
        Assert.Throws<InvalidInputException>(() => Run(data, options, candidate)).Message;

    private Dictionary<string, double[]> Columns(string file)
    {
        var table = NumberTable.Read(files.PathTo(file));
        return table.Names.ToDictionary(name => name, table.Column);
    }

    private sealed class Listener(Action<string> hear) : IProgress<string>
    {
        public void Report(string value) => hear(value);
    }
}
