using System.Text.Json.Nodes;
using Wavemend.Fixtures;

namespace Wavemend.Cli.Tests.Commands;

public class InferTests(SimulatedFiles files) : IClassFixture<SimulatedFiles>
{
    [Fact]
    public async Task Infer_WithALargerBudget_RepeatsNoCallAndEndsAsAFreshRunDoes()
    {
        await files.RunAsync($"infer {SimulatedFiles.Input} --out resumed --max-accurate-calls 5", expectedStatus: 3);
        var calls = Directory.GetFiles(files.PathTo("resumed/state/calls")).ToDictionary(path => path, File.GetLastWriteTimeUtc);

        var resumed = await files.RunAsync($"infer {SimulatedFiles.Input} --out resumed --json", expectedStatus: 0);
        var fresh = await files.RunAsync($"infer {SimulatedFiles.Input} --out fresh --json", expectedStatus: 0);

        Assert.InRange(calls.Count, 1, 5);
        Assert.All(calls, call => Assert.Equal(call.Value, File.GetLastWriteTimeUtc(call.Key)));
        Assert.Equal(fresh.Output, resumed.Output);
        Assert.Equal(File.ReadAllBytes(files.PathTo("fresh/samples.csv")), File.ReadAllBytes(files.PathTo("resumed/samples.csv")));
        Assert.Contains(
            "another candidate, or other flags", (await files.RunAsync($"infer {SimulatedFiles.Input} --out fresh --seed 1", 2)).Error);
    }

    [Fact]
    public async Task Infer_WithAnotherCountOfSamples_MakesNoCall()
    {
        await files.RunAsync($"infer {SimulatedFiles.Input} --out counted --samples 300", expectedStatus: 0);
        Dictionary<string, DateTime> Spectra() => Directory
            .GetFiles(files.PathTo("counted/state/spectra"), "*", SearchOption.AllDirectories)
            .ToDictionary(path => path, File.GetLastWriteTimeUtc);
        var paid = Spectra();

        await files.RunAsync($"infer {SimulatedFiles.Input} --out counted --samples 500", expectedStatus: 0);

        Assert.Equal(paid, Spectra());
        Assert.Equal(500, NumberTable.Read(files.PathTo("counted/samples.csv")).Rows.Length);
    }

    [Fact]
    public async Task Infer_BuildingOnAFolder_CostsTwoCallsAndItsWaveformReadsAsData()
    {
        await files.RunAsync($"infer {SimulatedFiles.Input} --out earlier", expectedStatus: 0);

        var later = await files.RunAsync($"infer {SimulatedFiles.Input} --seed 1 --builds-on earlier --out later --json", 0);

        var (result, earlier) = (JsonNode.Parse(later.Output), JsonNode.Parse(File.ReadAllText(files.PathTo("earlier/result.json"))));
        Assert.Equal((2, (string)earlier["job"]), ((int)result["accurate_calls"], (string)result["provenance"]["builds_on"]));
        await files.RunAsync("waveform --like later/best-fit.arrows --candidate spectrum/candidate.json --out like.csv", expectedStatus: 0);
        Assert.Contains("holds no model", (await files.RunAsync($"infer {SimulatedFiles.Input} --builds-on nowhere --out x", 2)).Error);
        Assert.False(Directory.Exists(files.PathTo("nowhere")));
    }

    [Fact]
    public async Task Infer_OnOneCoreOrSeven_GivesTheSameSamples()
    {
        await files.RunAsync($"infer {SimulatedFiles.Input} --out one", expectedStatus: 0, cores: 1);
        await files.RunAsync($"infer {SimulatedFiles.Input} --out seven", expectedStatus: 0, cores: 7);

        Assert.Equal(File.ReadAllBytes(files.PathTo("one/samples.csv")), File.ReadAllBytes(files.PathTo("seven/samples.csv")));
    }

    [Fact]
    public async Task Infer_NoiseFreeTimeSeries_FindsTheTruth()
    {
        await files.RunAsync("simulate --candidate source.json --duration 1e5 --step 25 --zero-noise --out series", expectedStatus: 0);

        await files.RunAsync("infer --data series/data.csv --candidate series/candidate.json --band 0.002 0.008 --start 0 --out found", 0);

        var (samples, truth) = (NumberTable.Read(files.PathTo("found/samples.csv")), JsonNode.Parse(SmallCandidate.Json())["estimate"]);
        Assert.All(samples.Names, name => Assert.InRange(samples.Column(name).Count(value => value < (double)truth[name]), 400, 600));
    }

    [Fact]
    public async Task Waveform_AtTheTruth_LeavesUnitNoiseInTheData()
    {
        await files.RunAsync("waveform --candidate source.json --like spectrum/data.csv --out new/accurate.csv", expectedStatus: 0);
        await files.RunAsync(
            "waveform --candidate source.json --like spectrum/data.csv --out approximate.csv --approximate", expectedStatus: 0);

        Assert.InRange(ResidualVariance("new/accurate.csv"), 0.9, 1.1);
        Assert.InRange(ResidualVariance("approximate.csv"), 10, double.MaxValue);
    }

    [Fact]
    public async Task Simulate_WithALongNoiseCurve_WritesACandidateThatCanBeRead()
    {
        File.WriteAllLines(files.PathTo("curve"), Enumerable.Range(1000, 40_000).Select(k => $"{k}e-6 4e-41"));

        await files.RunAsync("simulate --candidate source.json --duration 1e5 --psd curve --out long", expectedStatus: 0);

        Assert.InRange(new FileInfo(files.PathTo("long/candidate.json")).Length, Contracts.Limits.CandidateBytes, long.MaxValue);
        await files.RunAsync("check-model --data long/data.csv --candidate long/candidate.json", expectedStatus: 0);
    }

    [Fact]
    public async Task Submit_FlagOfACandidateWithoutOne_IsRefused() => Assert.Contains(
        "--band: it changes a candidate", (await files.RunAsync("submit --data spectrum/data.csv --band 0.002 0.004", 2)).Error);

    [Fact]
    public async Task Simulate_IntoAFolderWithData_LeavesThemAlone() =>
        Assert.Contains(
            "data.csv exists", (await files.RunAsync("simulate --candidate source.json --duration 1e4 --out spectrum", 2)).Error);

    private double ResidualVariance(string file)
    {
        var (data, template) = (NumberTable.Read(files.PathTo("spectrum/data.csv")), NumberTable.Read(files.PathTo(file)));
        var density = Waveforms.Noise.NoiseCurves.Named("lisa", SmallCandidate.DurationSeconds);
        Assert.Equal(data.Names, template.Names);
        return data.Rows.Zip(template.Rows, (x, h) =>
            Enumerable.Range(1, 4).Average(i => Math.Pow(x[i] - h[i], 2)) * 4 / (SmallCandidate.DurationSeconds * density(x[0]))).Average();
    }
}
