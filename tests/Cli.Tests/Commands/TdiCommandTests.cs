using System.Text.Json.Nodes;
using PureHDF;
using Wavemend.Fixtures;
using Wavemend.Fixtures.Emri;
using Wavemend.Numerics;
using Wavemend.Waveforms.Emri.Constellations;

namespace Wavemend.Cli.Tests.Commands;

/// <summary>Orbits, units and refusals of TDI, through the real command.</summary>
public class TdiCommandTests(SimulatedFiles files) : IClassFixture<SimulatedFiles>
{
    private const double Epoch = 97729889.33, Step = 50, LaserHz = 2.816e14;
    private const int Samples = 2000;

    /// <summary>Arms that flex, at a row every six hours.</summary>
    private static readonly OrbitTable Orbits = TdiCase.Tabulate(Enumerable.Range(-20, 80).Select(row => Epoch + 21600.0 * row), 0.01);

    [Fact]
    public async Task Waveform_OrbitsAsOptionTableOrMojitoFile_AreTheSame()
    {
        var series = WriteSeries("# observable: tdi2");
        var mojito = WriteMojito();

        var equalArms = await TemplateAsync($"--like {series} --candidate {Candidate()}");
        var inline = await TemplateAsync($"--like {series} --candidate {Candidate($$"""{"orbits": {{Orbits.ToJson()}}}""")}");

        Assert.InRange(Distance(inline, equalArms), 1e-3, 1);
        foreach (var like in (string[])[$"{series} --orbits {WriteOrbits()}", $"{series} --orbits {mojito}", mojito])
        {
            Assert.InRange(Distance(inline, await TemplateAsync($"--like {like} --candidate {Candidate()}")), 0, 1e-6);
        }
    }

    [Theory]
    [InlineData("# observable: tdi1", "{}", "", "'tdi1' (the data or their noise curve) is not 'tdi2/", "the option generation")]
    [InlineData("# observable: tdi2", "{}", "--noise lisa-tdi1", "is not 'tdi1/fractional-frequency' (the noise", "lisa-tdi1 or lisa-tdi2")]
    [InlineData("# observable: tdi2", "{}", "--noise lisa", "is not 'strain' (the noise curve 'lisa')", "strain is not TDI")]
    [InlineData("# observable: tdi2/hz", "{}", "", "'tdi2/hz'", "laser_frequency")]
    [InlineData("# observable: tdi2/hz\n# laser_frequency: 1064", "{}", "", "1064 is no frequency of light", "Give it in Hz")]
    [InlineData("", """{"clock_offset_s": 2e6}""", "--orbits orbits.csv", "the orbit table runs from", "Give a table that covers")]
    [InlineData("", "{}", "--orbits spectrum/data.csv", "it has no column time_s", "a table with the header")]
    public async Task Infer_PartsThatDoNotGoTogether_AreRefused(string remarks, string options, string flags, string cause, string fix)
    {
        WriteOrbits();

        var result = await files.RunAsync($"infer --data {WriteSeries(remarks)} --candidate {Candidate(options)} {flags} --out no", 2);

        Assert.Contains(cause, result.Error);
        Assert.Contains(fix, result.Error);
    }

    [Fact]
    public async Task Waveform_WithoutOrbits_SaysWhatItAssumes()
    {
        var flags = $"--like {WriteSeries("")} --out template.csv --candidate";

        Assert.Contains("takes equal arms", (await files.RunAsync($"waveform {flags} {Candidate()}", 0)).Error);
        Assert.Empty((await files.RunAsync($"waveform {flags} {Candidate("""{"orbits": "equal-arm"}""")}", 0)).Error);
    }

    private static double Distance(double[] expected, double[] actual) =>
        Math.Sqrt(expected.Zip(actual, (a, b) => (a - b) * (a - b)).Sum() / expected.Sum(a => a * a));

    private static double[] Noise(int seed) => Array.ConvertAll(new RandomStream(seed, "noise").Gaussians(Samples), x => 1e-21 * x);

    private async Task<double[]> TemplateAsync(string flags)
    {
        await files.RunAsync($"waveform {flags} --out template.csv", 0);
        return NumberTable.Read(files.PathTo("template.csv")).Column("E");
    }

    /// <summary>The manual's example, with these options on both sides and no noise curve.</summary>
    private string Candidate(string options = "{}")
    {
        var json = JsonNode.Parse(File.ReadAllText(Repository.PathTo("docs/tdi.md")).Split("```json")[1].Split("```")[0])!.AsObject();
        json["approximate"]!["options"] = JsonNode.Parse(options);
        json["accurate"]!["options"] = JsonNode.Parse(options);
        json.Remove("noise");
        return Write(Path.GetRandomFileName(), [json.ToJsonString()]);
    }

    private string WriteSeries(string remarks) => Write(
        "series.csv", [remarks, "time_s,A,E", .. Noise(1).Zip(Noise(2)).Select((x, j) => $"{Epoch + j * Step},{x.First},{x.Second}")]);

    private string WriteOrbits() => Write("orbits.csv",
    [
        string.Join(',', OrbitTable.ColumnNames),
        .. Orbits.TimeSeconds.Select((t, row) => $"{t},{string.Join(',', Orbits.Metres.Select(x => $"{x[row].X},{x[row].Y},{x[row].Z}"))}"),
    ]);

    private string WriteMojito()
    {
        var (sin, cos) = Math.SinCos(0.40909260059599012);
        var orbits = new H5Group { ["sampling"] = new H5Group { Attributes = { ["t0"] = Orbits.TimeSeconds[0], ["dt"] = 21600.0 } } };
        foreach (var (i, track) in Orbits.Metres.Index())
        {
            double[] equatorial = [.. track.SelectMany(p => new[] { p.X, p.Y * cos - p.Z * sin, p.Z * cos + p.Y * sin })];
            orbits[$"sc_position_{i + 1}"] = new H5Dataset(equatorial, fileDims: [(ulong)track.Length, 3]);
        }

        var sampling = new H5Group { Attributes = { ["t0"] = Epoch, ["dt"] = Step } };
        var tdis = new H5Group { ["sampling"] = sampling, ["A2"] = Noise(1), ["E2"] = Noise(2) };
        var file = new H5File { ["orbits"] = orbits, ["tdis"] = tdis };
        file.Attributes["laser_frequency"] = LaserHz;
        file.Write(files.PathTo("mojito.h5"));
        return "mojito.h5";
    }

    private string Write(string name, string[] lines)
    {
        File.WriteAllLines(files.PathTo(name), lines);
        return name;
    }
}
