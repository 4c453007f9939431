using System.Text.Json.Nodes;
using Wavemend.Benchmarks.Frame;
using Wavemend.Fixtures;

namespace Wavemend.Benchmarks.Jobs;

/// <summary>The paper's source, simulated and analysed at its own size and at ten times that.</summary>
internal sealed class ScalingBenchmark : IBenchmark
{
    private const double HalfYearSeconds = 15_779_100;

    public string Name => "scaling";

    public Table Run(Peers peers)
    {
        // A tenth of the mass takes ten times as long through the same band. The distance and the blend keep the SNR and the dephasing.
        (string Name, double Seconds, JsonNode Source)[] sizes =
        [
            ("half a year, 3.3 to 8.3 mHz", HalfYearSeconds, Source(mu: 10, distance: 0.825, blend: 1e-4, stepSeconds: 50, highHz: 0.0083)),
            ("five years", 10 * HalfYearSeconds, Source(mu: 1, distance: 0.261, blend: 1e-5, stepSeconds: 50, highHz: 0.0083)),
            ("3.3 to 53.3 mHz", HalfYearSeconds, Source(mu: 10, distance: 0.825, blend: 1e-4, stepSeconds: 5, highHz: 0.0533)),
        ];
        var table = new Table(
            "All of `infer`, by the clock. The time is a multiple of the first row's.",
            "data", "verdict", "peaks", "accurate calls", "time", "MB");
        double? first = null;
        foreach (var (name, seconds, source) in sizes)
        {
            using var folder = new TemporaryFolder();
            Simulate(source, seconds, folder);
            using var run =
                new InferRun(peers, folder.PathTo("data.csv"), JsonNode.Parse(File.ReadAllText(folder.PathTo("candidate.json")))!);
            first ??= run.ClockSeconds;
            var peaks = run.Result["peaks"]!.AsArray().Count;
            table.Row(name, run.Verdict, peaks, run.AccurateCalls, run.ClockSeconds / first.Value, run.Megabytes);
        }

        return table;
    }

    private static JsonNode Source(double mu, double distance, double blend, double stepSeconds, double highHz) => JsonNode.Parse($$"""
        {
          "id": "scaling",
          "approximate": { "model": "aak-5pn", "options": { "sample_step_s": {{stepSeconds}}, "blend_4pn": {{blend}} } },
          "accurate": { "model": "aak-5pn", "options": { "sample_step_s": {{stepSeconds}} } },
          "estimate": { "M": 1e6, "mu": {{mu}}, "a": 0.9, "p0": 6.97, "e0": 0.1, "Y0": 0.54 },
          "fixed": { "dist": {{distance}}, "qS": 0.2, "phiS": 0.2, "qK": 0.8, "phiK": 0.8, "Phi_phi0": 0, "Phi_theta0": 0, "Phi_r0": 0 },
          "band_hz": [0.0033, {{highHz}}]
        }
        """)!;

    private static void Simulate(JsonNode source, double seconds, TemporaryFolder folder)
    {
        File.WriteAllText(folder.PathTo("source.json"), source.ToJsonString());
        var run = ChildProcess.RunAsync(
            ChildProcess.Wavemend,
            "simulate", "--candidate", folder.PathTo("source.json"), "--duration", $"{seconds}", "--out", folder.Root).Result;
        if (run.ExitCode != 0)
        {
            throw new PeerException(run.Error);
        }
    }
}
