using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using MathNet.Numerics.Statistics;
using Wavemend.Fixtures;

namespace Wavemend.Outside.Tests.Examples;

public sealed partial class ExampleTests : IDisposable
{
    private readonly TemporaryFolder folder = new();

    /// <summary>Those with a model. The image and the Compose file are checked with the chart.</summary>
    public static TheoryData<string> Examples =>
    [
        .. Directory.GetDirectories(Repository.PathTo("examples"))
            .Where(example => File.Exists(Path.Combine(example, "model.py")))
            .Select(Path.GetFileName),
    ];

    public void Dispose() => folder.Dispose();

    [Theory]
    [MemberData(nameof(Examples))]
    public async Task Example_RunAsItsReadmeSays_RemovesALargeBiasAndFindsTheTruth(string example)
    {
        foreach (var file in Directory.GetFiles(Repository.PathTo($"examples/{example}")))
        {
            File.Copy(file, folder.PathTo(Path.GetFileName(file)));
        }

        var result = await RunAsync("bash", "-ec", ShellBlock().Match(File.ReadAllText(folder.PathTo("README.md"))).Groups[1].Value);

        var samples = NumberTable.Read(folder.PathTo("out/result/samples.csv"));
        Assert.True((double)result["bias_sigma"] > 5);
        Assert.All(samples.Names, name =>
        {
            var (mean, sigma) = samples.Column(name).MeanStandardDeviation();
            Assert.InRange((mean - (double)result["parameters"][name]["truth"]) / sigma, -4, 4);
        });
    }

    [Fact]
    public async Task TwoSources_RefittedInTurn_ReachTheJointBestFitAndPayLittleForTheLastTurn()
    {
        var (python, script) = (Installed.Tool("python", "bin/python"), Repository.PathTo("examples/two-sources/refit.py"));

        var run = await ChildProcess.RunAsync(InstalledPython.Start(folder.Root, python, [script]));

        Assert.True(run.ExitCode == 0, run.Error);
        Assert.Contains("turn 3, source 0: trusted after 2 accurate calls\nturn 3, source 1: trusted after 2 accurate calls", run.Output);
        Assert.Matches(@"in σ: 0\.0[0-4]\d\n", run.Output);
    }

    [Fact]
    public async Task Few_OnThePapersCase_MatchesTheReferenceInTenCalls()
    {
        var known = new ReferenceCase("paper");
        var candidate = JsonNode.Parse(File.ReadAllText(Repository.PathTo("examples/few/source.json")));
        candidate["estimate"] = known.Candidate()["estimate"].DeepClone();
        candidate["priors"] = known.Candidate()["priors"].DeepClone();
        File.WriteAllText(folder.PathTo("candidate.json"), candidate.ToJsonString());
        var (config, data) = (Repository.PathTo("examples/few/config.json"), known.Data);

        var result = await RunAsync(
            ChildProcess.Wavemend, "infer", "--config", config, "--data", data, "--candidate", "candidate.json", "--out", "out/result");

        var score = known.Score(folder.PathTo("out/result/samples.csv"));
        Assert.Equal("few", (string)result["provenance"]["accurate"]["model"]);
        Assert.InRange((int)result["accurate_calls"], 1, 10);
        Assert.InRange(score.Largest, 0, 0.002);
    }

    [GeneratedRegex("```sh\n(.*?)```", RegexOptions.Singleline)]
    private static partial Regex ShellBlock();

    /// <summary>The result, which must be trusted.</summary>
    private async Task<JsonNode> RunAsync(string program, params string[] arguments)
    {
        var run = await ChildProcess.RunAsync(InstalledPython.Start(folder.Root, program, arguments));
        Assert.True(run.ExitCode == 0, run.Error + run.Output);
        return JsonNode.Parse(File.ReadAllText(folder.PathTo("out/result/result.json")));
    }
}
