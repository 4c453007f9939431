using Wavemend.Cli.Files;
using Wavemend.Contracts.Observations;
using Wavemend.Fixtures;

namespace Wavemend.Cli.Tests.Files;

public class Hdf5FileTests
{
    private const double Start = 97729090;

    private static readonly NumberTable Series = NumberTable.Read(Repository.PathTo("tests/data/files/series.csv"));

    [Theory]
    [InlineData("radler.h5", "X Y Z", "tdi/fractional-frequency")]
    [InlineData("sangria.h5", "X Y Z", "tdi/fractional-frequency")]
    [InlineData("mojito.h5", "X Y Z", "tdi2/fractional-frequency")]
    [InlineData("gwosc.h5", "H1", "strain")]
    [InlineData("gwpy.h5", "H1:STRAIN", null)]
    [InlineData("radler-columns.h5", "X Y Z", "tdi/fractional-frequency")]
    [InlineData("pycbc.h5", "X", null)]
    [InlineData("group.h5", "X Y", null)]
    public void Read_AStretch_GivesItsRowsAndOneMoreAtEachEnd(string name, string channels, string? observable)
    {
        var table = Read(name, new(Start + 25, 50));

        Assert.Equal($"time_s {channels}", string.Join(' ', table.Columns.Select(column => column.Name)));
        Assert.Equal(observable, table.Observable);
        Assert.All(table.Columns, (column, i) =>
            Assert.Equal(Series.Column(Series.Names[i])[9..31], column.Values, (expected, read) => Math.Abs(read / expected - 1) < 3e-16));
    }

    [Fact]
    public void Read_MojitosFlaggedSamples_AreAGap() =>
        Assert.Equal(
            [50, 51],
            Read("mojito.h5").Columns[1].Values.Index().Where(sample => double.IsNaN(sample.Item)).Select(sample => sample.Index));

    [Fact]
    public void Read_SecondsThatGwoscMarksAsMissingOrSpoiled_AreAGap() =>
        Assert.Equal(
            [4, 8],
            Read("gwosc-quality.h5").Columns[1].Values.Index().Where(sample => double.IsNaN(sample.Item)).Select(sample => sample.Index));

    [Fact]
    public void Read_MojitosNoiseEstimates_GiveEachChannelsDensityOverAllTheData()
    {
        var noise = NoiseFile.Read(Repository.PathTo("tests/data/files/mojito-noise.h5"), isAmplitude: false);

        double[] levels = [1, 10, 100, 1, 10, 100, 2, 20, 200, 2, 20, 200];
        Assert.Equal([-40, 40, 120, 200], noise.TimeSeconds.Distinct().Select(time => time - Start));
        Assert.Equal([1e-3, 0.1, 10], noise.FrequencyHz[..3], (expected, read) => Math.Abs(read / expected - 1) < 1e-12);
        Assert.All(
            [("A", 1.25), ("E", 1.25), ("T", 0.5), ("X", 1)],
            ((string Name, double Share) channel) =>
                Assert.Equal(levels, noise.Densities[channel.Name], (level, read) => Math.Abs(read / level - channel.Share) < 1e-12));
    }

    [Fact]
    public void Read_SeriesOfUnlikeRates_NamesBoth() => Assert.Matches(
        "H1 starts at 97729090 with a step of 2.5 s, and L1 .* 1.25 s",
        Assert.Throws<InvalidInputException>(() => Read("unlike.h5")).Message);

    [Fact]
    public void Read_StretchOnAnotherClock_NamesTheFilesOwn() =>
        Assert.Contains($"runs from {Start} to", Assert.Throws<InvalidInputException>(() => Read("sangria.h5", new(0, 100))).Message);

    [Theory]
    [InlineData("lzf.h5", "lzf")]
    [InlineData("big-endian.h5", "Byte order")]
    public void Read_WhatTheLibraryCannotDecode_IsRefused(string name, string cause) =>
        Assert.Contains(cause, Assert.Throws<InvalidInputException>(() => Read(name)).Message);

    private static DataTable Read(string name, Stretch stretch = default) =>
        DataFile.Read(Repository.PathTo($"tests/data/files/{name}"), "--data", stretch);
}
