using System.Text.Json.Nodes;
using MathNet.Numerics.Statistics;
using Wavemend.Fixtures;

namespace Wavemend.Outside.Tests.Commands;

/// <summary>Default settings on data and reference posteriors that FastEMRIWaveforms and LALSimulation made.</summary>
public sealed class ReferenceCaseTests : IDisposable
{
    private readonly TemporaryFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("paper", 10)]
    [InlineData("binary", 50)]
    [InlineData("emri-10", 35)]
    [InlineData("gaps", 40)]
    [InlineData("changing-noise", 40)]
    public async Task Case_IsTrustedAndRightWithinItsCalls(string name, int calls)
    {
        var known = new ReferenceCase(name);

        var samples = await InferAsync(known, known.Candidate(), calls);

        var score = known.Score(samples);
        Assert.InRange(name == "paper" ? score.Largest : Math.Max(score.Physical, score.Principal), 0, 0.002);
        Assert.InRange(known.WeightError(samples), 0, 0.03);
    }

    [Fact]
    public async Task BinaryWhoseModelErrorMovesMassBetweenPeaks_HasBothWithTheirWeights()
    {
        var known = new ReferenceCase("binary-peaks");

        var samples = await InferAsync(known, known.Candidate(), calls: 90);

        Assert.InRange(known.WeightError(samples), 0, 0.03);
        Assert.InRange(known.Score(samples).Largest, 0, 0.005);
    }

    [Fact]
    public async Task LongThinArc_IsTrustedAndRightWithinItsCalls()
    {
        var known = new ReferenceCase("emri-faint");

        var score = known.Score(await InferAsync(known, known.Candidate(), calls: 35));

        Assert.InRange(Math.Max(score.Physical, score.Principal), 0, 0.003);
    }

    [Fact]
    public async Task PriorThroughThePeak_GivesThatHalfOfThePosterior()
    {
        var known = new ReferenceCase("emri-10");
        var reference = known.Posterior();
        var (candidate, spin, cut) = (known.Candidate(), Array.IndexOf(reference.Names, "a"), reference.Column("a").Median());
        candidate["priors"]["a"]["uniform"][1] = cut;

        var score = known.Score(await InferAsync(known, candidate, calls: 35), row => row[spin] < cut);

        Assert.InRange(Math.Max(score.Physical, score.Principal), 0, 0.002);
    }

    /// <summary>The file of samples, which must be trusted.</summary>
    private async Task<string> InferAsync(ReferenceCase known, JsonNode candidate, int calls)
    {
        File.WriteAllText(folder.PathTo("candidate.json"), candidate.ToJsonString());
        var run = await ChildProcess.RunAsync(InstalledPython.Start(
            folder.Root,
            ChildProcess.Wavemend,
            ["infer", "--data", known.Data, "--candidate", "candidate.json", "--out", "out", "--json", .. known.Flags]));

        Assert.True(run.ExitCode == 0, run.Output + run.Error);
        Assert.InRange((int)JsonNode.Parse(run.Output)["accurate_calls"], 1, calls);
        return folder.PathTo("out/samples.csv");
    }
}
