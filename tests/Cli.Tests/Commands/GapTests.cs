using System.Text;
using System.Text.Json.Nodes;
using Wavemend.Cli.Files;
using Wavemend.Contracts.Candidates;
using Wavemend.Contracts.Observations;
using Wavemend.Fixtures;
using Wavemend.Observations;

namespace Wavemend.Cli.Tests.Commands;

public sealed class GapTests : IDisposable
{
    private readonly TemporaryFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task SimulateThenInfer_WithGapsAndTheYearlyForeground_FindsTheTruthAndSaysWhatItAnalysed()
    {
        File.WriteAllText(folder.PathTo("source.json"), SmallCandidate.Json("""
            {"estimate": {"dist": 100}, "noise": "lisa-confusion-yearly", "samples": 500, "window": {"start_s": 5e6, "duration_s": 1e5},
             "gaps": [{"start_s": 5.03e6, "duration_s": 1e4}, {"start_s": 5.07e6, "duration_s": 100, "channels": ["II"]}]}
            """));
        await RunAsync("simulate", "--candidate", folder.PathTo("source.json"), "--duration", "1e5", "--step", "50", "--out", folder.Root);

        var (data, candidate) = (folder.PathTo("data.csv"), folder.PathTo("candidate.json"));
        await RunAsync("infer", "--data", data, "--candidate", candidate, "--out", folder.PathTo("out"));

        var result = JsonNode.Parse(File.ReadAllText(folder.PathTo("out/result.json")));
        Assert.Equal(2 * 200 + 2, File.ReadAllText(data).Split("NaN").Length - 1);
        Assert.All(result["parameters"].AsObject(), entry => Assert.Equal(
            (double)entry.Value["truth"], (double)entry.Value["corrected"]["median"], 4 * (double)entry.Value["corrected"]["sigma"]));
        Assert.Equal((5e6, 0.8995), ((double)result["data"]["first_sample_s"], Math.Round((double)result["data"]["duty_cycle"], 6)));
        Assert.Equal([1, 2], result["data"]["gaps"].AsArray().Select(gaps => (int)gaps["count"]));
        Assert.Contains("best fit and residual over time and frequency", File.ReadAllText(folder.PathTo("out/report.html")));
    }

    [Theory]
    [InlineData("lisa", "the noise curve 'lisa'")]
    [InlineData("lisa-confusion", "a Welch estimate")]
    public async Task NoStatedNoise_IsTheDefaultCurveOnlyIfThatFitsTheWholeBand(string simulated, string chosen)
    {
        var source = SmallCandidate.Json($$"""{"estimate": {"dist": 1000}, "noise": "{{simulated}}"}""");
        File.WriteAllText(folder.PathTo("source.json"), source);
        await RunAsync("simulate", "--candidate", folder.PathTo("source.json"), "--duration", "1e5", "--step", "20", "--out", folder.Root);
        var candidate = CandidateReader.Read(Encoding.UTF8.GetBytes(SmallCandidate.Json()));

        Assert.StartsWith(chosen, Observation.From(DataFile.Read(folder.PathTo("data.csv"), "--data"), candidate).NoiseSource);
    }

    [Theory]
    [InlineData("lisa", "the noise curve 'lisa'")]
    [InlineData("welch", "a Welch estimate from 49 segments of 256 s")]
    public void FirstReading_GoesOnWithItsOwnLikelihoodOnlyForItsOwnData(string noise, string source)
    {
        var table = DataFile.Read(Repository.PathTo("cases/gaps/data.csv"), "--data").Slice(0, 400);
        var candidate = CandidateReader.Read(Encoding.UTF8.GetBytes(SmallCandidate.Json($$"""{"noise": "{{noise}}", "band_hz": null}""")));
        var first = FirstReading.Readings(table, candidate).Single();

        Assert.Equal((source, null), (first.NoiseSource, first.Series));
        Assert.NotEqual(first.Sha256(), Observation.From(table, candidate).Sha256());
        Assert.Equal(first.Sha256(), FirstReading.Matching(table, candidate, first.Sha256()).Sha256());
        Assert.Null(FirstReading.Matching(table.Slice(1, 399), candidate, first.Sha256()));
    }

    [Theory]
    [InlineData(',', 1)]
    [InlineData('\t', 2)]
    [InlineData(';', 200)]
    [InlineData(',', 50_000)]
    public void TextThatStartsInAGapOfEmptyCells_KeepsThoseRows(char separator, int empty)
    {
        var rows = Enumerable.Range(0, empty + 3).Select(j => j < empty ? $"{j},," : $"{j},1.5,2.5").Prepend("time_s,I,II");
        File.WriteAllLines(folder.PathTo("data.csv"), rows.Select(row => row.Replace(',', separator)));

        var table = DataFile.Read(folder.PathTo("data.csv"), "--data");

        Assert.Equal([.. Enumerable.Repeat(double.NaN, empty), 2.5, 2.5, 2.5], table.Columns.Single(column => column.Name == "II").Values);
    }

    [Fact]
    public void AWindowOfZerosAlone_IsAllGap()
    {
        double[] times = [.. Enumerable.Range(0, 200).Select(j => 50.0 * j)];
        var table = new DataTable([new("time_s", times), new("I", Array.ConvertAll(times, t => t < 5000 ? Math.Sin(t) : 0))]);
        var candidate = CandidateReader.Read(Encoding.UTF8.GetBytes(SmallCandidate.Json())) with { Window = new(6000, 3000) };

        Assert.Contains("it is all gap", Assert.Throws<InvalidInputException>(() => Observation.From(table, candidate)).Message);
    }

    private static async Task RunAsync(params string[] arguments)
    {
        var run = await ChildProcess.RunAsync(ChildProcess.Wavemend, arguments);
        Assert.True(run.ExitCode == 0, run.Error + run.Output);
    }
}
