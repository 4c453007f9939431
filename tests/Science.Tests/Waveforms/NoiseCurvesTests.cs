using Wavemend.Fixtures;
using Wavemend.Waveforms.Input;
using Wavemend.Waveforms.Noise;

namespace Wavemend.Science.Tests.Waveforms;

public class NoiseCurvesTests
{
    [Fact]
    public void Lisa_MatchesTheReferenceTable()
    {
        var density = NoiseCurves.Named("lisa", 1e7);

        Assert.All(NumberTable.Read(Repository.PathTo("tests/data/emri/noise.csv")).Rows, row => Assert.Equal(1, density(row[0]) / row[1], 1e-12));
    }

    [Fact]
    public void Named_MisspeltCurve_SuggestsTheNearest() =>
        Assert.Contains("Did you mean 'lisa-confusion'?", Assert.Throws<InvalidInputException>(() => NoiseCurves.Named("LISA_confusion", 1e7)).Message);
}
