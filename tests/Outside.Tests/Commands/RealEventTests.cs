using System.Text.Json.Nodes;
using Wavemend.Fixtures;

namespace Wavemend.Outside.Tests.Commands;

/// <summary>GW150914 in LIGO's open data, which the repository does not hold.</summary>
public sealed class RealEventTests : IDisposable
{
    private const string JoinDetectors = """
        import sys, h5py, numpy as np
        strains = [h5py.File(path)["strain/Strain"] for path in sys.argv[1:]]
        times = strains[0].attrs["Xstart"] + strains[0].attrs["Xspacing"] * np.arange(len(strains[0]))
        np.savetxt("data.csv", np.c_[times, *strains], "%.17g", ",", header="time_s,H1,L1", comments="")
        """;

    private readonly TemporaryFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    [NeedsOutsideData]
    public async Task FiveParameters_HaveBothPeaksInPhaseAndTheReferencesEvidence()
    {
        static string Given(string file) => Installed.OutsideData($"cases/gw150914/{file}");
        string[] strains = [Given("H-H1_LOSC_4_V2-1126259446-32.hdf5"), Given("L-L1_LOSC_4_V2-1126259446-32.hdf5")];
        await ChildProcess.RunAsync(
            InstalledPython.Start(folder.Root, Installed.Tool("python", "bin/python"), ["-c", JoinDetectors, .. strains]));

        var run = await ChildProcess.RunAsync(InstalledPython.Start(
            folder.Root,
            ChildProcess.Wavemend,
            [
                "infer", "--data", "data.csv", "--psd", Given("psd.csv"), "--candidate", Given("candidate-5.json"),
                "--config", Given("config.json"), "--samples", "2000", "--out", "out", "--json",
            ]));

        Assert.True(run.ExitCode == 0, run.Output + run.Error);
        var evidence = JsonNode.Parse(run.Output)["evidence"];
        Assert.Equal(295.03, (double)evidence["log_evidence"] - (double)evidence["log_noise_evidence"], 0.15);
        var phases = NumberTable.Read(folder.PathTo("out/samples.csv")).Column("phase");
        Assert.Equal(0.43, phases.Count(phase => phase > Math.PI) / 2000.0, 0.03);
    }
}
