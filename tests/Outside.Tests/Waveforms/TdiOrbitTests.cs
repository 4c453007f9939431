using Wavemend.Fixtures;
using Wavemend.Fixtures.Emri;
using Wavemend.Waveforms.Emri.Constellations;

namespace Wavemend.Outside.Tests.Waveforms;

public class TdiOrbitTests
{
    [Theory]
    [NeedsOutsideData]
    [InlineData(1)]
    [InlineData(2)]
    public void Samples_OnEsasTrailingOrbit_MatchTheReference(int generation)
    {
        var table = NumberTable.Read(Installed.OutsideData("emri/reference/tdi-orbit.csv"));
        var orbits = OrbitTable.Of([.. OrbitTable.ColumnNames.Select(table.Column)]);
        var observed = new TdiCase(EmriCase.Reference("eccentric") with { OrbitSeconds = 1e6 }, generation, ["X"], orbits);

        var (plain, fast) = observed.Misses("tdi-eccentric-table.csv");

        TestContext.Current.TestOutputHelper.WriteLine($"plain {plain:G2}, fast {fast:G2}");
        Assert.InRange(plain, 0, 2e-5);
        Assert.InRange(fast, 0, 2e-4);
    }
}
