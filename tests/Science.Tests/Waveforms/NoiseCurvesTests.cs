using Wavemend.Fixtures;
using Wavemend.Waveforms.Noise;

namespace Wavemend.Science.Tests.Waveforms;

public class NoiseCurvesTests
{
    [Fact]
    public void Lisa_MatchesTheReferenceTable()
    {
        var density = NoiseCurves.Named("lisa", 1e7);
        var rows = NumberTable.Read(Repository.PathTo("tests/data/emri/noise.csv")).Rows;

        Assert.All(rows, row => Assert.Equal(1, density(row[0]) / row[1], 1e-12));
    }

    /// <summary>The published fit of the nearest duration, evaluated apart in extended precision.</summary>
    [Theory]
    [InlineData(0.1, 2e-3, 7.666039705636e-39)]
    [InlineData(0.5, 1e-3, 3.843315596988e-38)]
    [InlineData(0.5, 3.3e-3, 9.802727813508e-40)]
    [InlineData(1, 2e-3, 7.960055075552e-39)]
    [InlineData(1.3, 5e-4, 2.216499564266e-37)]
    [InlineData(1.5, 1.5e-3, 1.380516392689e-38)]
    [InlineData(2, 2.5e-3, 1.043432549414e-39)]
    [InlineData(4, 1e-3, 1.998724267189e-38)]
    [InlineData(10, 2e-3, 2.442099571022e-40)]
    public void Confusion_AddsTheGalacticForeground(double years, double frequencyHz, double expected)
    {
        var seconds = years * 3.1558e7;

        var added = NoiseCurves.Named("lisa-confusion", seconds)(frequencyHz) - NoiseCurves.Named("lisa", seconds)(frequencyHz);

        Assert.Equal(1, added / expected, 1e-11);
    }

    [Fact]
    public void Confusion_FarAboveItsKnee_AddsNothing() => Assert.All(
        from years in new[] { 0.5, 1, 2, 4 } from f in Enumerable.Range(1, 500) select (Seconds: years * 3.1558e7, Hz: 0.03 * f),
        at => Assert.Equal(NoiseCurves.Named("lisa", at.Seconds)(at.Hz), NoiseCurves.Named("lisa-confusion", at.Seconds)(at.Hz)));

    [Theory]
    [InlineData("X", "X")]
    [InlineData("Y", "X")]
    [InlineData("Z", "X")]
    [InlineData("A", "A")]
    [InlineData("E", "A")]
    [InlineData("T", "T")]
    public void Tdi_MatchesTheReferenceTable(string channel, string column)
    {
        var table = NumberTable.Read(Repository.PathTo("tests/data/emri/tdi-noise.csv"));

        Assert.All([1, 2], generation => Assert.All(
            table.Column("frequency_hz").Zip(table.Column($"{column}{generation}")),
            row => Assert.Equal(1, NoiseCurves.Of($"lisa-tdi{generation}", channel, 1e7).Total(row.First) / row.Second, 1e-11)));
    }

    /// <summary>A wave stands out as far in TDI as in the strain that it measures, and so does the foreground.</summary>
    [Theory]
    [InlineData("lisa-tdi1-confusion", "A")]
    [InlineData("lisa-tdi2-confusion", "E")]
    [InlineData("lisa-tdi2-confusion", "X")]
    public void TdiForeground_AgainstItsInstrument_IsAsLoudAsInStrain(string name, string channel)
    {
        var (tdi, strain) = (NoiseCurves.Of(name, channel, 3e7), NoiseCurves.Of("lisa-confusion", "I", 3e7));

        Assert.All(
            [3e-4, 1e-3, 2e-3, 4e-3],
            f => Assert.Equal(1, tdi.Foreground(f) / tdi.Instrument(f) / (strain.Foreground(f) / strain.Instrument(f)), 0.01));
    }

    [Theory]
    [InlineData("A", 1e-5, 2.4e-15 / 3e-15)]
    [InlineData("T", 0.12, 7.9e-12 / 1.5e-11)]
    public void Sangria_WhereOneNoiseRules_IsLowerByTheSquareOfItsLevel(string channel, double f, double ratio) => Assert.Equal(
        ratio * ratio, NoiseCurves.Of("sangria", channel, 3e7).Total(f) / NoiseCurves.Of("lisa-tdi1", channel, 3e7).Total(f), 1e-4);

    [Fact]
    public void Tdi_ForAStrainChannel_IsRefused() =>
        Assert.Contains("has no channel 'I'", Assert.Throws<InvalidInputException>(() => NoiseCurves.Of("lisa-tdi2", "I", 1e7)).Message);

    [Fact]
    public void Named_MisspeltCurve_SuggestsTheNearest() => Assert.Contains(
        "Did you mean 'lisa-confusion'?", Assert.Throws<InvalidInputException>(() => NoiseCurves.Named("LISA_confusion", 1e7)).Message);
}
