using System.Numerics;
using Wavemend.Contracts.Observations;
using Wavemend.Numerics;
using Wavemend.Observations;
using Wavemend.Pipeline.Tests.Candidates;
using Wavemend.Waveforms.Noise;
using Wavemend.Waveforms.Signals;

namespace Wavemend.Pipeline.Tests.Observations;

public class ObservationTests
{
    private const double Step = 10;
    private const double Start = 5000;

    [Fact]
    public void From_TimeSeries_IsTheTaperedSumOverItsWindow()
    {
        var table = Series(400, "I");
        table.Columns[1].Values[99] = table.Columns[1].Values[300] = double.NaN;

        var seen = From(table, """{"window": {"start_s": 6000, "duration_s": 2000}, "taper": 1, "noise": "lisa"}""");

        Assert.Equal(new FrequencyGrid(2000, 4, 13), seen.Data.Grid);
        Assert.Equal(new TimeSampling(6000, Step, 1), seen.Sampling);
        Complex Sum(int bin) => Enumerable.Range(0, 200).Aggregate(Complex.Zero, (sum, j) => sum + Complex.FromPolarCoordinates(
            Step * Math.Pow(Math.Sin(Math.PI * j / 199), 2) * table.Columns[1].Values[100 + j], -2 * Math.PI * j * bin / 200));
        Assert.All(seen.Data.Values, (value, k) => Assert.Equal(0, Complex.Abs(value - Sum(k + 4)), 1e-10));
    }

    [Fact]
    public void From_PiecesWithShuffledColumns_EqualsTheWhole()
    {
        var whole = Series(500, "II", "I");
        var last = whole.Slice(200, 300);

        var joined = DataTable.Concatenate([whole.Slice(0, 200), last with { Columns = [.. last.Columns.Reverse()] }]);

        Assert.Equal(From(whole, """{"noise": "lisa"}""").Sha256(), From(joined, """{"noise": "lisa"}""").Sha256());
        Assert.Equal(["I", "II"], From(joined, """{"noise": "lisa"}""").Data.Channels);
    }

    [Fact]
    public void From_Xyz_BecomesAetWithTheSharedNoiseInTAlone()
    {
        var table = Series(300, "X", "Y", "Z");
        var x = table.Columns[1].Values;
        var shared = new DataTable([table.Columns[0], new("X", x), new("Y", x), new("Z", x)]);

        var (apart, common) = (From(table, """{"noise": "lisa"}""").Data, From(shared, """{"noise": "lisa"}""").Data);

        Complex Bin(string channel) => From(table, $$"""{"noise": "lisa", "channels": ["{{channel}}"]}""").Data.Values[0];
        Assert.Equal(["A", "E", "T"], apart.Channels);
        Assert.Equal(0, Complex.Abs(apart.Channel(0)[0] - (Bin("Z") - Bin("X")) / Math.Sqrt(2)), 1e-10);
        Assert.Equal(0, Complex.Abs(apart.Channel(1)[0] - (Bin("X") - 2 * Bin("Y") + Bin("Z")) / Math.Sqrt(6)), 1e-10);
        Assert.Equal(0, Complex.Abs(common.Channel(2)[0] - Math.Sqrt(3) * Bin("X")), 1e-10);
        Assert.All(common.Values[..(2 * common.Grid.Bins)], value => Assert.Equal(0, value));
    }

    [Fact]
    public void From_SpectrumFromZeroHertz_LeavesThatBinOut()
    {
        var table = new DataTable(
            [new("frequency_hz", [0, 1, 2]), new("A_re", [9, 1, 2]), new("A_im", [9, 3, 4]), new("A_psd", [0, 5, 6])]);

        var seen = From(table, """{"band_hz": null}""");

        Assert.Equal([new(1, 3), new(2, 4)], seen.Data.Values);
        Assert.Equal([5, 6], seen.NoiseDensities);
    }

    [Fact]
    public void From_NoiseTable_IsAPowerLawBetweenItsRows()
    {
        var seen = From(Series(300, "A", "E"), """{"noise": {"frequency_hz": [1e-3, 1e-2], "psd": [1, 100], "E_psd": [7, 7]}}""");

        Assert.All(
            seen.NoiseDensities[..seen.Data.Grid.Bins],
            (density, k) => Assert.Equal(Math.Pow(seen.Data.Grid.FrequencyHz(k) / 1e-3, 2), density, 1e-12));
        Assert.All(seen.NoiseDensities[seen.Data.Grid.Bins..], density => Assert.Equal(7, density));
    }

    [Fact]
    public void From_RawSeriesWithALoudBurst_EstimatesItsColouredNoise()
    {
        // x_j = 0.8 x_(j−1) + w_j has the density 2·dt / |1 − 0.8 e^(−2πi f dt)|².
        var table = Series(1 << 18, "A");
        var samples = table.Columns[1].Values;
        for (var j = 1; j < samples.Length; j++)
        {
            samples[j] += 0.8 * samples[j - 1];
        }

        samples[100_000] += 1e4;

        var seen = From(table, "{}");

        static double Exact(double f) => 2 * Step / (1.64 - 1.6 * Math.Cos(2 * Math.PI * f * Step));
        var ratios = seen.NoiseDensities.Select((density, k) => density / Exact(seen.Data.Grid.FrequencyHz(k))).ToList();
        Assert.StartsWith("a Welch estimate", seen.NoiseSource);
        Assert.Equal(1, ratios.Average(), 0.04);
        Assert.All(ratios, ratio => Assert.InRange(ratio, 0.5, 1.7));
    }

    [Fact]
    public void From_RawSeriesWithoutABand_StartsWhereTheEstimateDoes() =>
        Assert.Equal(4 / (256 * Step), From(Series(4096, "A"), """{"band_hz": null}""").Data.Grid.LowHz);

    [Theory]
    [InlineData(1, "the noise curve 'lisa'")]
    [InlineData(0.7, "a Welch estimate")]
    [InlineData(1.5, "a Welch estimate")]
    public void From_LisaChannelsWithoutNamedNoise_KeepTheDefaultCurveOnlyIfItFits(double variance, string expected)
    {
        var grid = new FrequencyGrid(1e6, 1000, 10_000);
        var densities = GridNoise.Of(null, grid, ["I"]).Values.Select(density => variance * density).ToArray();
        var noise = new Spectrum(grid, ["I"],
            new StationaryWhitening(grid, densities).Colour(new RandomStream(1, "test").Gaussians(2 * grid.Bins)));

        Assert.StartsWith(expected, From(SpectrumTables.InTime(noise, new(0, 40, 0)), "{}").NoiseSource);
    }

    [Theory]
    [InlineData("I", """{"window": {"start_s": 0, "duration_s": 6000}}""", "0 to 6000 s, but its samples run only from 5000")]
    [InlineData("I", """{"window": {"start_s": 7000, "duration_s": 1010}}""", "only from 7000 to 7990 s")]
    [InlineData("I", """{"band_hz": [0.01, 0.06]}""", "above the Nyquist frequency, 0.05 Hz")]
    [InlineData("I", """{"band_hz": [0.00201, 0.00202]}""", "fewer than two bins")]
    [InlineData("I", """{"noise": "welch"}""", "a Welch estimate only from 0.025 Hz")]
    [InlineData("I", """{"noise": {"frequency_hz": [3e-3, 1], "psd": [1, 1]}}""", "the curve runs from 0.003 to 1 Hz")]
    [InlineData("I", """{"noise": {"frequency_hz": [1e-3, 1], "A_psd": [1, 1]}}""", "no density for channel I")]
    [InlineData("I", """{"gaps": [{"start_s": 0, "duration_s": 1e4}]}""", "it is all gap: from 5000 to 8000 s")]
    [InlineData("I II", """{"gaps": [{"start_s": 0, "duration_s": 1e4, "channels": ["I"]}]}""", "Leave it out with --channels II")]
    [InlineData("I", """{"gaps": [{"start_s": 0, "duration_s": 1, "channels": ["H1"]}]}""", "gaps: the data have no channel 'H1'")]
    [InlineData("I", """{"gaps": [{"start_s": 0, "duration_s": -1}]}""", "gaps[0].duration_s")]
    [InlineData(
        "I",
        """{"noise": {"time_s": [0, 0, 7000, 7000], "frequency_hz": [1e-3, 1, 1e-3, 1], "psd": [1, 1, 2, 2]}}""",
        "the table runs from 0 to 7000 s, but the data from 5000 to 7990 s")]
    [InlineData("I", """{"channels": ["II"]}""", "the data have no channel 'II'")]
    [InlineData("X Y", "{}", "X, Y and Z share their noise")]
    [InlineData("X Y Z", """{"channels": ["X", "Y", "Z"]}""", "X, Y and Z share their noise")]
    [InlineData("I I", "{}", "I: two columns have this name")]
    [InlineData("I_re I_im", "{}", "I_re: a time series has no such column")]
    public void From_DataThatDoNotSuit_SaysWhy(string channels, string patch, string expected) =>
        Assert.Contains(expected, Assert.Throws<InvalidInputException>(() => From(Series(300, channels.Split(' ')), patch)).Message);

    [Fact]
    public void From_TheSameGapsGivenInAnyWay_AreTheSameObservation()
    {
        const string Plain = """{"noise": "lisa", "window": {"start_s": 5100, "duration_s": 2800} }""";
        const string Stated = """
            {"noise": "lisa", "window": {"start_s": 5100, "duration_s": 2800}, "gaps": [{"start_s": 7700, "duration_s": 1e9},
             {"start_s": 0, "duration_s": 5300}, {"start_s": 6000, "duration_s": 150}, {"start_s": 6095, "duration_s": 100}]}
            """;
        static bool IsGap(int row) => row is (>= 5 and < 30) or (>= 100 and < 120) or (>= 270 and < 295);
        var whole = Series(300, "I");
        DataTable Filled(double value) =>
            new([whole.Columns[0], new("I", [.. whole.Columns[1].Values.Select((sample, row) => IsGap(row) ? value : sample)])]);
        var fewer = new DataTable([.. whole.Columns.Select(one => one with { Values = [.. one.Values.Where((_, row) => !IsGap(row))] })]);
        double[] fillings = [double.NaN, double.PositiveInfinity, 0];

        Observation[] seen = [From(whole, Stated), From(fewer, Plain), .. fillings.Select(x => From(Filled(x), Plain))];

        Assert.Equal([new(0, 20), new(90, 110), new(260, 280)], seen[0].Series!.Noise.Channels[0].Gaps);
        Assert.Equal(new TimeSampling(5100, Step, 0), seen[1].Sampling);
        Assert.Single(seen.DistinctBy(one => one.Sha256()));
    }

    [Fact]
    public void From_GapsOfSomeChannels_StayTheirOwnUnlessTheChannelsAreMixed()
    {
        const string Patch = """{"noise": "lisa", "gaps": [{"start_s": 6000, "duration_s": 50, "channels": ["@"]}]}""";
        var xyz = Series(300, "X", "Y", "Z");
        xyz.Columns[3].Values.AsSpan(200, 20).Clear();

        var apart = From(Series(300, "I", "II"), Patch.Replace("@", "ii")).Series!.Noise.Channels;
        var mixed = From(xyz, Patch.Replace("@", "X")).Series!.Noise.Channels;

        Assert.Equal([[], [new(100, 105)]], apart.Select(channel => channel.Gaps.ToArray()));
        Assert.All(mixed, channel => Assert.Equal([new(100, 105), new(200, 220)], channel.Gaps));
    }

    [Fact]
    public void From_ZerosBetweenNoiseFreePulses_AreAGapOnlyWhereTheyCutOne()
    {
        var table = Series(3000, "I");
        var samples = table.Columns[1].Values;
        for (var j = 0; j < samples.Length; j++)
        {
            samples[j] = j is < 300 or > 2500 ? 0 : Math.Exp(-Math.Pow((j - 300) / 20.0, 2)) + Math.Exp(-Math.Pow((j - 2500) / 20.0, 2));
        }

        Assert.Equal(0, samples[1400]);
        Assert.Equal([new(0, 300), new(2501, 3000)], From(table, """{"noise": "lisa"}""").Series!.Noise.Channels[0].Gaps);
    }

    [Fact]
    public void From_ChannelsInAnotherCase_AreThoseOfTheData() =>
        Assert.Equal(["A", "E"], From(Series(300, "X", "Y", "Z"), """{"noise": "lisa", "channels": ["a", "e"]}""").Data.Channels);

    [Theory]
    [InlineData(0)]
    [InlineData(3000)]
    public void From_DriftThatTheNoiseTableLacks_LeaksIntoTheBandAtNoEndOrGap(double drift)
    {
        var table = Series(20_000, "A");
        for (var j = 0; j < table.Rows; j++)
        {
            table.Columns[1].Values[j] += j / 50 == 100 ? double.NaN : drift * Math.Sin(4.0 * j / table.Rows);
        }

        var seen = From(table, """{"noise": {"frequency_hz": [1e-3, 1e-2], "psd": [20, 20]} }""");

        var band = seen.Whitening.Layout.Band;
        Assert.Equal(drift > 0, seen.NoiseSource.Contains("raised outside the band"));
        var variance = seen.WhitenedData()[(2 * band.Start)..(2 * band.End)].Average(x => x * x);
        Assert.Equal(1, variance / seen.Whitening.Layout.HeardShares(0)[0], 0.08);
    }

    [Fact]
    public void From_TdiDataWithAStrainCurve_IsRefused() => Assert.Contains(
        "'tdi2' (the data) is not 'strain' (the noise curve 'lisa')",
        Assert.Throws<InvalidInputException>(() => From(Series(300, "A") with { Observable = "tdi2" }, """{"noise": "lisa"}""")).Message);

    private static Observation From(DataTable table, string patch) => Observation.From(table, Small.Candidate(patch));

    /// <summary>White noise of unit variance.</summary>
    private static DataTable Series(int count, params string[] channels) => new(
    [
        new("time_s", [.. Enumerable.Range(0, count).Select(j => Start + j * Step)]),
        .. channels.Select(channel => new DataColumn(channel, new RandomStream(1, channel).Gaussians(count))),
    ]);
}
