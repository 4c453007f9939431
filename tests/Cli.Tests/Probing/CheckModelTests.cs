using System.Numerics;
using System.Text;
using System.Text.Json.Nodes;
using Wavemend.Cli.Probing;
using Wavemend.Cli.Simulation;
using Wavemend.Contracts.Candidates;
using Wavemend.Fixtures;
using Wavemend.Numerics;
using Wavemend.Observations;
using Wavemend.Runtime.Models;
using Wavemend.Runtime.Planning;
using Wavemend.Waveforms.Inspiral;
using Wavemend.Waveforms.Models;

namespace Wavemend.Cli.Tests.Probing;

public class CheckModelTests
{
    private const string Source = """
        {
          "id": "probe", "approximate": {"model": "inspiral-spa"}, "accurate": {"model": "inspiral-spa"}, "band_hz": [0.002, 0.008],
          "estimate": {"chirp_mass": 1e5, "eta": 0.25, "time": 9e4, "phase": 2, "dist": 20},
          "priors": {"time": {"uniform": [8e4, 1e5]}, "phase": {"uniform": [0, 6.2832]}}
        }
        """;

    private static readonly Candidate Truth = CandidateReader.Read(Encoding.UTF8.GetBytes(Source));

    private static readonly SimulatedSource Signal = Simulate();

    [Fact]
    public void Report_SoundModelAtTheEdgeOfItsRange_HasNoWarningAfterSixAccurateCalls()
    {
        var calls = 0;

        var report = Check(accurate: new Altered(point => Assert.InRange(point[1], 0, 0.25), _ => calls++));

        Assert.Empty(report.Warnings);
        Assert.Equal(6, calls);
        Assert.Equal(Signal.Snr, report.Accurate.Probe.Snr, 1e-9);
        Assert.Equal(Signal.Snr, report.Accurate.Probe.MatchedSnr, 1e-9);
        Assert.InRange(report.Accurate.Probe.Roughness, 0, 1e-5);
    }

    [Fact]
    public void Report_NoiseThatDependsOnThePoint_IsMeasuredAsRoughness()
    {
        const double Noise = 0.2;
        var noisy = new Altered(spectrum: bins =>
        {
            var random = new RandomStream(BitConverter.DoubleToInt64Bits(bins[0].Real), "noise");
            Scale(bins, () => 1 + Noise / Signal.Snr * random.Gaussians(1)[0]);
        });

        var report = Check(accurate: noisy);

        Assert.Equal(Noise, report.Accurate.Probe.Roughness, 0.1 * Noise);
        Assert.Equal(0, report.Accurate.Probe.RepeatError);
        Assert.Contains("accurate model is rough", Assert.Single(report.Warnings));
    }

    [Fact]
    public void Report_ModelThatRemembersItsCalls_IsNotRepeatable()
    {
        var calls = 0;

        var report = Check(accurate: new Altered(_ => calls++, bins => Scale(bins, () => 1 + 1e-3 * calls)));

        Assert.Equal(5e-3 * Signal.Snr, report.Accurate.Probe.RepeatError, 1e-9);
        Assert.Contains("for one point", Assert.Single(report.Warnings));
    }

    [Fact]
    public void Report_UsualSlips_AreEachNamed()
    {
        static string Warnings(ModelReport report) => string.Join('\n', report.Warnings);

        Assert.Contains("step in dist", Warnings(Check(approximate: new Altered(point => point[4] = 20))));
        Assert.Contains("step in time", Warnings(Check(approximate: new Altered(point => point[2] = Math.Round(point[2])))));
        Assert.Contains("not a best fit", Warnings(Check(approximate: new Altered(point => point[2] = -point[2]))));
        Assert.Contains("differ in size", Warnings(Check(accurate: new Altered(point => point[4] /= 10))));
        Assert.Contains("ratio of only 0", Warnings(Check(accurate: new Altered(spectrum: Array.Clear))));
    }

    [Fact]
    public async Task Command_EstimateThatFitsNothing_PrintsJsonAndExitsWith3()
    {
        using var folder = new TemporaryFolder();
        var (data, source) = (folder.PathTo("data.csv"), folder.PathTo("source.json"));
        File.WriteAllText(source, Source.Replace("9e4", "8.5e4", StringComparison.Ordinal));
        Cli.Files.OutputFile.WriteTable(data, Signal.Data);

        var run = await ChildProcess.RunAsync(ChildProcess.Wavemend, "check-model", "--json", "--data", data, "--candidate", source);

        Assert.Equal(3, run.ExitCode);
        Assert.Equal(Signal.Snr, (double)JsonNode.Parse(run.Output)["accurate"]["probe"]["snr"], 1e-6);
    }

    private static SimulatedSource Simulate()
    {
        using var catalogue = new ModelCatalogue();
        return SimulatedSource.Make(Truth, new Recording(1e5, HasNoise: false), catalogue, Trial.Bench());
    }

    private static ModelReport Check(Altered approximate = null, Altered accurate = null)
    {
        using var catalogue = new ModelCatalogue(approximate ?? accurate);
        var altered = Truth.Accurate with { Model = "altered" };
        var candidate = approximate is null ? Truth with { Accurate = altered } : Truth with { Approximate = altered };
        return ModelReport.Of(JobPlan.Of(candidate, catalogue).Admit(Observation.From(Signal.Data, candidate)), _ => { }, default);
    }

    private static void Scale(Complex[] bins, Func<double> factor)
    {
        for (var k = 0; k < bins.Length; k++)
        {
            bins[k] *= factor();
        }
    }

    /// <summary>The inspiral, with a change to what goes in or to what comes out.</summary>
    private sealed class Altered(Action<double[]> point = null, Action<Complex[]> spectrum = null) : IWaveformModel
    {
        private readonly InspiralModel inner = new();

        public string Name => "altered";

        public string Version => "1";

        public string Observable => null;

        public IReadOnlyList<ModelParameter> Parameters => inner.Parameters;

        public IWaveformGenerator Prepare(WaveformSetup setup) => new FunctionGenerator(values =>
        {
            var bins = new Complex[setup.Channels.Count * setup.Grid.Bins];
            point?.Invoke(values);
            inner.Prepare(setup).Generate(values, bins);
            spectrum?.Invoke(bins);
            return bins;
        });
    }
}
