using System.Text.Json.Nodes;
using Wavemend.Fixtures;

namespace Wavemend.Outside.Tests.Commands;

/// <summary>GW150914 in LIGO's open data, which the repository does not hold. The two strain files are given as they are.</summary>
public sealed class RealEventTests(ITestOutputHelper output) : IDisposable
{
    private const double ReferenceLogBayesFactor = 282.92, UpstreamLogBayesFactor = 283.03;

    /// <summary>
    /// The approximate model's ln B under the candidate's priors, from importance sampling in numpy over a grid of time and distance
    /// (2,400 effective samples). The upstream figure is 0.30 lower, and so is the reference's.
    /// </summary>
    private const double IndependentLogBayesFactor = 283.33;

    private readonly TemporaryFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    [NeedsOutsideData]
    public async Task FiveParameters_HaveBothPeaksInPhaseAndTheReferencesEvidence()
    {
        var result = await InferAsync(Given("candidate-5.json"), "--samples", "2000");

        Assert.Equal(295.03, LogBayesFactor(result), 0.15);
        var phases = NumberTable.Read(folder.PathTo("out/samples.csv")).Column("phase");
        Assert.Equal(0.43, phases.Count(phase => phase > Math.PI) / 2000.0, 0.03);
    }

    [Fact]
    [NeedsOutsideData]
    public async Task ElevenParameters_FromUpstreamSamples_MatchTheReference()
    {
        var result = await InferAsync(
            Given("candidate.json"), "--upstream", Given("upstream-samples.csv"), "--upstream-log-bayes-factor",
            $"{UpstreamLogBayesFactor}");

        Assert.Equal("upstream", (string)result["sampler"]);
        Assert.InRange(Divergence(), 0, 0.005);
        Assert.Equal(ReferenceLogBayesFactor, LogBayesFactor(result), 0.2);
    }

    [Fact(Explicit = true)]
    [NeedsOutsideData]
    public async Task ElevenParameters_FromTheEstimateAlone_MatchTheReference()
    {
        var result = await InferAsync(Given("candidate.json"));

        Assert.InRange(Divergence(), 0, 0.005);
        Assert.InRange((long)result["approximate_calls"], 1, 2_000_000);
        Assert.Equal(ReferenceLogBayesFactor + IndependentLogBayesFactor - UpstreamLogBayesFactor, LogBayesFactor(result), 0.2);
    }

    private static string Given(string file) => Installed.OutsideData($"cases/gw150914/{file}");

    private static double LogBayesFactor(JsonNode result) =>
        (double)result["evidence"]["log_evidence"] - (double)result["evidence"]["log_noise_evidence"];

    private double Divergence()
    {
        var divergence = JensenShannon.OfFiles(Given("reference-accurate.csv"), folder.PathTo("out/samples.csv"));
        output.WriteLine($"{divergence}");
        return divergence.Largest;
    }

    private async Task<JsonNode> InferAsync(string candidate, params string[] more)
    {
        var run = await ChildProcess.RunAsync(InstalledPython.Start(
            folder.Root,
            ChildProcess.Wavemend,
            [
                "infer", "--data", Given("H-H1_LOSC_4_V2-1126259446-32.hdf5"), "--data", Given("L-L1_LOSC_4_V2-1126259446-32.hdf5"),
                "--psd", Given("psd.csv"), "--candidate", candidate, "--config", Given("config.json"), "--max-accurate-calls", "1000",
                "--out", "out", "--json", .. more,
            ]));
        Assert.True(run.ExitCode == 0, run.Output + run.Error);
        var result = JsonNode.Parse(run.Output);
        output.WriteLine($"{result["accurate_calls"]} and {result["approximate_calls"]} calls, ln B {LogBayesFactor(result):F2}");
        return result;
    }
}
