using PureHDF;
using Wavemend.Cli.Files;
using Wavemend.Cli.Files.Mission;
using Wavemend.Contracts.Candidates;
using Wavemend.Contracts.Observations;
using Wavemend.Fixtures;
using Wavemend.Waveforms.Signals;

namespace Wavemend.Cli.Tests.Files;

/// <summary>Long files are decimated as they are read, and MojitoProcessor's segments become one series.</summary>
public class MissionFileTests
{
    private const double Start = 97729889.33, Step = 0.25, LaserHz = 2.816e14;

    /// <summary>The top of a band, which takes a step of 30 s and a filter that reaches 247.5 s to each side.</summary>
    private const double HighHz = 0.0083;

    [Theory]
    [InlineData(0.25, 30.12, 120)]
    [InlineData(0.25, 35, 135)]
    [InlineData(2.5, 31, 12)]
    [InlineData(2.5, 4, 1)]
    [InlineData(0.7, 10, 14)]
    public void Factor_IsTheLargestWhoseStepDividesADay_IfAnyDoes(double step, double longest, int factor) =>
        Assert.Equal(factor, Decimator.FactorFor(step, longest));

    [Theory]
    [InlineData(2)]
    [InlineData(7)]
    [InlineData(120)]
    public void Filter_KeepsTheBandAndStopsItsAliases(int factor)
    {
        var decimator = new Decimator(factor);
        double Gain(double cyclesPerNewStep)
        {
            double[] tone = [.. Enumerable.Range(-decimator.Reach, 2 * decimator.Reach + 1)
                .Select(j => Math.Cos(Math.Tau * cyclesPerNewStep * j / factor))];
            var kept = new double[1];
            decimator.Apply(tone, kept);
            return kept[0];
        }

        Assert.All(Enumerable.Range(0, 101), i => Assert.Equal(1, Gain(0.25 * i / 100), 2e-6));
        Assert.All(Enumerable.Range(0, 101), i => Assert.Equal(0, Gain(0.75 + (factor / 2.0 - 0.75) * Math.Pow(i / 100.0, 3)), 2e-6));
    }

    [Fact]
    public void Read_MojitoAtFourHertz_GivesTheBandAtTheWindowsOwnTimes_WithWiderGaps()
    {
        const int Rows = 1_100_000, Flagged = 400_000, Zeros = 600_000, Glitch = 800_000, Length = 400;
        static double InBand(double seconds) => 1e-21 * (Math.Sin(Math.Tau * HighHz * seconds) + Math.Cos(Math.Tau * 1e-3 * seconds));
        double[] samples = [.. Enumerable.Range(0, Rows).Select(j => LaserHz * (InBand(j * Step) + 1e-20 * Math.Sin(0.21 * j)))];
        var flags = new byte[Rows];
        flags.AsSpan(Flagged, Length).Fill(1);
        samples.AsSpan(Zeros, Length).Clear();
        samples[Glitch] = 1;
        using var folder = new TemporaryFolder();
        var sampling = new H5Group { Attributes = { ["t0"] = Start, ["dt"] = Step } };
        var file = new H5File { ["tdis"] = new H5Group { ["sampling"] = sampling, ["A2"] = samples, ["tdi_flags"] = flags } };
        file.Attributes["laser_frequency"] = LaserHz;
        file.Write(folder.PathTo("mojito.h5"));
        var decimation = new Decimation(null, HighHz, [new(new(Start + Glitch * Step, Length * Step))]);

        var table = DataFile.Read(folder.PathTo("mojito.h5"), "--data", new(Start + 1000, null) { Decimation = decimation });

        Assert.Equal(new FrequencyBand(0, 1 / 120.0), table.Passband);
        Assert.Equal(Enumerable.Range(0, 9135).Select(i => Start + (970 + 30.0 * i)), table.Columns[0].Values);
        Assert.All(table.Columns[1].Values, (value, i) =>
        {
            var row = 3880 + 120 * i;
            var isLost = row + 990 >= Rows || ((int[])[Flagged, Zeros, Glitch]).Any(gap => row + 990 >= gap && row - 990 < gap + Length);
            Assert.Equal(isLost ? double.NaN : InBand(row * Step), value, 1e-26);
        });
    }

    /// <summary>Two years at 4 Hz, which no file here holds: the source makes its blocks up, and notes the longest.</summary>
    [Fact]
    public void Read_AMissionsLength_TakesOneBlockAtATime_OrSaysHowTo()
    {
        var (longest, block) = (0, new double[1 << 19]);
        var source = new SampleSource(["A"], Start, Step, 252_000_000, (_, count) =>
        {
            longest = Math.Max(longest, count);
            return [block[..count]];
        });

        var refusal = Assert.Throws<InvalidInputException>(() => source.Read(default));
        Assert.Equal(0, longest);
        Assert.Contains("decimated as it is read", refusal.Message);

        var table = source.Read(new(null, 200 * 86400) { Decimation = new(null, HighHz, []) });
        Assert.Equal(200 * 2880 + 1, table.Columns[1].Real.Length);
        Assert.InRange(longest, 1, block.Length);
    }

    [Fact]
    public void Read_MojitoProcessorsSegments_AreOneSeriesWithGapsOnTheirRamps()
    {
        var table = DataFile.Read(Repository.PathTo("tests/data/files/processed.h5"), "--data");

        Assert.Equal(["time_s", "X", "Y", "Z"], table.Columns.Select(column => column.Name));
        Assert.Equal("tdi2/fractional-frequency", table.Observable);
        Assert.Equal(Enumerable.Range(0, 300).Select(row => Start + 5 * row), DataLayout.Of(table).Axis);
        Assert.All(table.Columns[3].Values, (value, row) =>
            Assert.Equal(row is >= 5 and < 95 or >= 205 and < 295 ? 3e-24 * 5 * row : double.NaN, value, 1e-35));

        // The Butterworth filter's gain is 1/(1 + (f/0.16 Hz)⁴) at the top, and the like at the bottom.
        Assert.Equal(1e-3, Math.Pow(table.Passband!.Value.HighHz / 0.16, 4), 1e-12);
        Assert.Equal(1e-3, Math.Pow(5e-6 / table.Passband.Value.LowHz, 4), 1e-12);
    }
}
