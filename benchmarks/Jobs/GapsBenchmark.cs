using System.Runtime.InteropServices;
using System.Text;
using System.Text.Json.Nodes;
using Wavemend.Benchmarks.Frame;
using Wavemend.Cli.Simulation;
using Wavemend.Contracts.Candidates;
using Wavemend.Contracts.Observations;
using Wavemend.Fixtures;
using Wavemend.Runtime.Models;

namespace Wavemend.Benchmarks.Jobs;

/// <summary>The paper's source as raw samples 5 s apart, with and without a mission's gaps.</summary>
internal sealed class GapsBenchmark : IBenchmark
{
    public string Name => "gaps";

    public string Page => "gaps.md";

    public Table Run(Peers peers) => Compare(peers, "Half a year at 5 s", [(1, false), (1, true)]);

    /// <param name="sizes">In half years.</param>
    public static Table Compare(Peers peers, string caption, (int Size, bool HasGaps)[] sizes)
    {
        var table = new Table(
            $"{caption}: all of `infer`. Time is processor time. It and memory are multiples of the first row's.",
            "samples", "gaps", "verdict", "accurate calls", "time", "memory");
        (double Seconds, double Megabytes)? first = null;
        using var folder = new TemporaryFolder();
        var candidates = new Dictionary<int, Candidate>();
        foreach (var (size, hasGaps) in sizes)
        {
            const double HalfYearSeconds = 15_779_100, StepSeconds = 5;
            var (seconds, path) = (size * HalfYearSeconds, folder.PathTo($"{size}.npy"));
            if (!candidates.TryGetValue(size, out var candidate))
            {
                candidate = candidates[size] = Simulate(size, new(seconds, StepSeconds), path);
                GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive);
            }

            var gaps = hasGaps ? MissionGaps.Draw(seconds, seed: 1) : [];
            var json = JsonNode.Parse((candidate with { Gaps = gaps }).ToJson())!;
            using var run = new InferRun(peers, path, json, "--columns", "time_s,I,II");
            Console.Error.WriteLine($"{gaps.Count} gaps: {run.ProcessorSeconds:F1} s, {run.Megabytes:F0} MB");
            var unit = first ??= (run.ProcessorSeconds, run.Megabytes);
            table.Row(
                seconds / StepSeconds, gaps.Count, run.Verdict, run.AccurateCalls,
                run.ProcessorSeconds / unit.Seconds, run.Megabytes / unit.Megabytes);
        }

        return table;
    }

    /// <summary>A tenth of the mass takes ten times as long through the same band. Distance and blend keep SNR and dephasing.</summary>
    private static Candidate Simulate(int size, Recording recording, string path)
    {
        // A gap before the data begin makes the noise raw, and leaves every sample.
        var source = CandidateReader.Read(Encoding.UTF8.GetBytes($$"""
            {
              "id": "gaps", "band_hz": [0.0033, 0.0083], "gaps": [{ "start_s": -2, "duration_s": 1 }],
              "approximate": { "model": "aak-5pn", "options": { "blend_4pn": {{1e-4 / size}} } }, "accurate": { "model": "aak-5pn" },
              "estimate": { "M": 1e6, "mu": {{10.0 / size}}, "a": 0.9, "p0": 6.97, "e0": 0.1, "Y0": 0.54 },
              "fixed": {
                "dist": {{0.825 / Math.Sqrt(size)}},
                "qS": 0.2, "phiS": 0.2, "qK": 0.8, "phiK": 0.8, "Phi_phi0": 0, "Phi_theta0": 0, "Phi_r0": 0
              }
            }
            """));
        using var catalogue = ModelCatalogue.Of(new());
        var simulated = SimulatedSource.Make(source, recording, catalogue, Trial.Bench());
        WriteNpy(simulated.Data, path);
        return simulated.Candidate;
    }

    /// <summary>Reading text would take longer than the job, and hide what the gaps cost.</summary>
    private static void WriteNpy(DataTable table, string path)
    {
        using var file = File.Create(path);
        var header = $"{{'descr': '<f8', 'fortran_order': False, 'shape': ({table.Columns.Count}, {table.Rows}), }}".PadRight(117) + "\n";
        file.Write([0x93, .. "NUMPY"u8, 1, 0, (byte)header.Length, 0, .. Encoding.ASCII.GetBytes(header)]);
        foreach (var column in table.Columns)
        {
            file.Write(MemoryMarshal.AsBytes(column.Values.AsSpan()));
        }
    }
}

/// <summary>The same with ten times the data and the gaps.</summary>
internal sealed class GapsScalingBenchmark : IBenchmark
{
    public string Name => "gaps-scaling";

    public string Page => "gaps.md";

    public Table Run(Peers peers) => GapsBenchmark.Compare(peers, "Half a year and five years at 5 s", [(1, true), (10, true)]);
}
