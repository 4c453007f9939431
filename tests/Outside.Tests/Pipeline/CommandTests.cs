using System.Diagnostics;
using System.Text.Json;
using Wavemend.Cli.Files;
using Wavemend.Cli.Operations;
using Wavemend.Contracts.Results;
using Wavemend.Fixtures;
using Wavemend.Pipeline.Tests.Workers;
using Wavemend.Runtime.Kafka;

namespace Wavemend.Outside.Tests.Pipeline;

/// <summary>The pipeline's commands, run as a user runs them.</summary>
public sealed class CommandTests : IDisposable
{
    private readonly TemporaryFolder folder = new();
    private readonly Site site = new(pauseSeconds: 0, maxCrashes: 4);

    public CommandTests()
    {
        OutputFile.WriteTable(folder.PathTo("data.csv"), SmallJob.Data);
        File.WriteAllBytes(folder.PathTo("candidate.json"), (Site.BuiltInJob with { Observation = null }).ToJson());
    }

    public void Dispose()
    {
        site.Dispose();
        folder.Dispose();
    }

    [Fact]
    public async Task Demo_EndsTrustedNearTheTruth()
    {
        var result = ResultJson.Read((await RunAsync("demo --json")).Output);

        Assert.InRange(result.BiasSigma.Value, 50, 200);
        Assert.All(result.Parameters.Values, p => Assert.InRange((p.Corrected.Median - p.Truth.Value) / p.Corrected.Sigma, -4, 4));
    }

    [Fact]
    public async Task MissionDemo_OfOneMonth_EndsTrustedNearTheTruth()
    {
        var result = ResultJson.Read((await RunAsync("demo --mission --days 30 --json")).Output);

        Assert.InRange(result.AccurateCalls, 1, 40);
        Assert.InRange(result.Data.DutyCycle.Value, 0.5, 0.95);
        Assert.Contains("qS", result.Parameters.Keys);
        Assert.All(result.Parameters.Values, p => Assert.InRange((p.Corrected.Median - p.Truth.Value) / p.Corrected.Sigma, -4, 4));
    }

    [Fact]
    public async Task OperatorsDay_FromSubmitToPrune()
    {
        site.Start("serve");
        await RunAsync("infer --data data.csv --candidate candidate.json --out alone");

        // A candidate waits for its data, is cancelled, and is retried when they have come.
        var job = Field(await RunAsync("submit --candidate candidate.json --observation late --json"), "job");
        Assert.True(Site.Within(TimeSpan.FromMinutes(3), () => File.Exists(Path.Combine(site.Store, "open", job))), site.Logs);
        Assert.Contains("waiting: the observation 'late' lacks all its segments", (await RunAsync($"jobs show {job[..6]}")).Output);
        await RunAsync("submit --candidate candidate.json --observation late --priority 7");
        Assert.True(Site.Within(TimeSpan.FromMinutes(3), () => Directory.GetFiles($"{site.Store}/jobs/{job}/priorities").Length == 2));
        Assert.Matches($"Job +{job}\nCandidate +small\nData +late\nPriority +7\n", (await RunAsync("jobs show small")).Output);
        await RunAsync($"jobs cancel {job}");
        var again = await RunAsync("submit --data data.csv --candidate candidate.json --observation late --wait", expected: 1);
        Assert.Contains("has already finished", again.Error);
        Assert.Contains("An operator cancelled the job.", again.Output);
        var retried = (await RunAsync($"jobs retry {job}")).Output.Trim();
        Assert.True(Site.Within(TimeSpan.FromMinutes(3), () => File.Exists(Path.Combine(site.Store, "results", $"{retried}.arrows"))));

        OutputFile.WriteTable(folder.PathTo("other.csv"), SmallJob.Data.Slice(0, 100));
        var clash = await RunAsync("submit --data other.csv --candidate candidate.json --observation late --wait", expected: 2);
        Assert.Contains("came before with other content", clash.Error);
        Assert.Contains("there is no folder", (await RunAsync("jobs list --store misspelt", expected: 2)).Error);

        await RunAsync("submit --data data.csv --candidate candidate.json --out piped --label round=3");
        Assert.Equal("3", ResultJson.Read(File.ReadAllText(folder.PathTo("piped/result.json"))).Labels["round"]);
        Assert.Equal(File.ReadAllText(folder.PathTo("alone/samples.csv")), File.ReadAllText(folder.PathTo("piped/samples.csv")));
        await RunAsync("canary");

        var before = Directory.GetFiles(Path.Combine(site.Store, "jobs", retried), "*", SearchOption.AllDirectories);
        Assert.Contains($"jobs/{retried}/data.arrows", (await RunAsync("store prune --older-than-days 0 --dry-run")).Output);
        Assert.All(before, file => Assert.True(File.Exists(file)));
        await RunAsync("store prune --older-than-days 0");
        Assert.Equal(2, before.Count(File.Exists));

        var results = (await RunAsync("results --json")).Output.Split('\n')[..^1].Select(ResultJson.Read).ToList();
        Assert.Equal(["Failed small", "Trusted small", "Trusted small", "Trusted canary"], results.Select(r => $"{r.Verdict} {r.Id}"));
        var uncorrected = results[^1].Parameters.Select(p => KeyValuePair.Create(p.Key, p.Value with { Corrected = p.Value.Approximate }));
        Assert.Contains("and the truth is", CanaryJob.FaultOf(results[^1] with { Parameters = new(uncorrected) }));
        Assert.Contains("if they were pruned", (await RunAsync($"jobs retry {retried}")).Error);

        site.Client.Cluster.Send(Topic.Segments, "bad", [1, 2, 3], TestContext.Current.CancellationToken);
        AwaitDeadLetters(1);
        await RunAsync($"dead-letters replay {Field(await RunAsync("dead-letters list --json"), "id")}");
        AwaitDeadLetters(2);

        // The replayed letter is closed, and the new one needs no broker.
        var letter = Field(await RunAsync("dead-letters list --json"), "id");
        await RunAsync($"dead-letters show {letter} --out value --brokers 127.0.0.1:{LocalPorts.Take()}");
        Assert.Equal([1, 2, 3], File.ReadAllBytes(folder.PathTo("value")));
        await RunAsync("dead-letters discard --all");
        Assert.Equal("", (await RunAsync("dead-letters list")).Output);
    }

    [Fact]
    public async Task JobsShow_InsideACall_NamesItsWorker()
    {
        using var slow = new Site(pauseSeconds: 600, maxCrashes: 1);
        slow.Start("serve");
        slow.Client.Send(SmallJob.Parts(), TestContext.Current.CancellationToken);
        slow.Client.Send(Site.Job(0, "small"), TestContext.Current.CancellationToken);
        Assert.True(Site.Within(TimeSpan.FromMinutes(3), () => slow.Calls.Count == 1), slow.Logs);

        var shown = (await RunAsync($"jobs show job-0 --store {slow.Store}")).Output;

        Assert.Contains("training: iteration 1 has 1 calls running and 0 waiting", shown);
        Assert.Matches($"Running +call 1 on {Environment.MachineName}-\\w+ for 00:", shown);
    }

    private static string Field(ProcessResult run, string name) => JsonElement.Parse(run.Output).GetProperty(name).GetString();

    private void AwaitDeadLetters(int count)
    {
        using var patience = new CancellationTokenSource(TimeSpan.FromMinutes(3));
        var letters = site.Client.Read(Topic.DeadLetters, Contracts.Messages.DeadLetter.Read, follow: true, patience.Token).Take(count);
        Assert.All(letters, letter => Assert.Equal([1, 2, 3], letter.Content.Value));
    }

    private async Task<ProcessResult> RunAsync(string line, int expected = 0)
    {
        var run = await ChildProcess.RunAsync(new ProcessStartInfo(ChildProcess.Wavemend, line)
        {
            WorkingDirectory = folder.Root,
            Environment = { ["WAVEMEND_BROKERS"] = site.Brokers, ["WAVEMEND_STORE"] = site.Store, ["WAVEMEND_DEVICE"] = "cpu" },
        });
        Assert.True(run.ExitCode == expected, $"{line}: {run.ExitCode}\n{run.Output}\n{run.Error}");
        return run;
    }
}
