using System.Numerics;
using System.Runtime.InteropServices;
using Wavemend.Fixtures;
using Wavemend.Fixtures.Emri;

namespace Wavemend.Outside.Tests.Waveforms;

public class EmriPeerTests
{
    [Theory]
    [InlineData("paper")]
    [InlineData("paper-approx")]
    [InlineData("paper-084")]
    [InlineData("paper-084-approx")]
    public void Generate_EveryBinOfTheBand_MatchesTheReference(string name)
    {
        // The array has one row of single floats for each bin: re I, im I, re II, im II.
        var observed = EmriCase.Reference(name);
        var rows = NumpyArchive.Read<Vector4>(Repository.PathTo($"tests/data/emri/{name}.whole-band.npz"), "spectra");
        Complex[] expected = [.. rows.Select(row => new Complex(row.X, row.Y)), .. rows.Select(row => new Complex(row.Z, row.W))];

        Assert.Equal(observed.Grid.Bins, rows.Length);
        Assert.InRange(observed.Error(expected, observed.Generate()), 0, 1e-9);
    }

    [Fact]
    public async Task Generate_AtTheEdgesOfTheValidRanges_MatchesFastEmriWaveforms()
    {
        var usual = EmriCase.Reference("eccentric").Lasting(40_000).With("e0", 0.2);
        EmriCase[] sources =
        [
            usual.With("e0", 0.8),
            usual.With("a", 0.999).With("p0", 5),
            usual.With("a", -0.7),
            usual.With("a", -0.7).With("Y0", 1).With("p0", 12),
            usual.With("a", -0.7).With("Y0", -1),
            usual.With("a", 1e-7),
            usual.With("Y0", 0.02),
            usual.With("qS", 0).With("qK", 1),
            usual.With("qS", Math.PI / 3).With("phiS", Math.PI + 0.04),
            usual.With("M", 1e4).With("mu", 0.01).With("p0", 200),
            usual.With("M", 1e8).With("mu", 1e5) with { StepSeconds = 1000 },
            usual.With("mu", 3000),
        ];
        using var folder = new TemporaryFolder();

        var result = await ChildProcess.RunAsync(
            Installed.Tool("python", "bin/python"),
            [
                Repository.PathTo("tests/Outside.Tests/Waveforms/few_spectra.py"),
                folder.Root,
                .. sources.Select(s => string.Join(',', [.. s.Parameters, s.StepSeconds, s.Samples, s.FirstBin, s.LastBin])),
            ]);

        Assert.True(result.ExitCode == 0, result.Error);
        Assert.All(sources, (source, index) =>
        {
            var expected = MemoryMarshal.Cast<byte, Complex>(File.ReadAllBytes(folder.PathTo($"{index}"))).ToArray();
            var error = source.Error(expected, source.Generate());
            TestContext.Current.TestOutputHelper.WriteLine($"source {index}: error {error:G2}");
            Assert.InRange(error, 0, 1e-9);
        });
    }
}
