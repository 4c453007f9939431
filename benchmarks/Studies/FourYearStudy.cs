using System.Text.Json.Nodes;
using Wavemend.Benchmarks.Frame;
using Wavemend.Fixtures;

namespace Wavemend.Benchmarks.Studies;

/// <summary>A whole mission's worth of one EMRI, with every parameter free.</summary>
internal sealed class FourYearStudy : IBenchmark
{
    private const string FourYearsSeconds = "126230400";

    public string Name => "four-years";

    public string Page => "tdi.md";

    public Table Run(Peers peers)
    {
        using var folder = new TemporaryFolder();
        var source = Repository.PathTo("benchmarks/Studies/four-years.json");
        var simulated = ChildProcess.RunAsync(
            ChildProcess.Wavemend, "simulate", "--candidate", source, "--duration", FourYearsSeconds, "--out", folder.Root).Result;
        if (simulated.ExitCode != 0)
        {
            throw new PeerException($"simulate failed.\n{simulated.Error}");
        }

        using var run = new InferRun(peers, folder.PathTo("data.csv"), JsonNode.Parse(File.ReadAllText(folder.PathTo("candidate.json")))!);
        var (own, paper) = (peers.RunPython("Frame/few_waveform.py", "--four-years")[0], peers.FewWaveformSeconds());
        var peaks = run.Result["peaks"]!.AsArray().Count(peak => (string)peak!["status"]! == "corrected");
        return new Table(
            $"All of `infer` on four years of A and E, with 14 parameters: {run.Verdict}, with {peaks} peaks, after {run.AccurateCalls} "
                + $"accurate calls and in {run.Megabytes:N0} MB. Times are processor times, summed over all threads.",
            "what", "s", "in FEW waveforms of this source", "in those of the paper's")
            .Row("one FEW waveform of this source, in I and II", own, 1.0, own / paper)
            .Row("`infer`", run.ProcessorSeconds, run.ProcessorSeconds / own, run.ProcessorSeconds / paper);
    }
}
