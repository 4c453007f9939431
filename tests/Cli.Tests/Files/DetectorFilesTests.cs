using System.CommandLine;
using System.Globalization;
using PureHDF;
using Wavemend.Cli.Options;
using Wavemend.Contracts.Candidates;
using Wavemend.Contracts.Observations;
using Wavemend.Fixtures;

namespace Wavemend.Cli.Tests.Files;

public sealed class DetectorFilesTests : IDisposable
{
    private const double Gps = 1126259446;

    private readonly TemporaryFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void Series_OnOneGridWithOtherStarts_KeepTheirSamplesOverTheCommonStretch()
    {
        var (table, _) = Read("--data", $"L1:{Series(256, Gps + 1, 4)}", "--data", $"h1:{Series(256, Gps, 3)}");

        var (_, times, channels) = DataLayout.Of(table);
        Assert.Equal((512, Gps + 1, null), (times.Length, times[0], table.Passband));
        Assert.Equal(["H1", "L1"], channels.Select(channel => channel.Name));
        Assert.All(channels, channel => Assert.Equal(times.Select(time => Wave(time - Gps)), channel.Real.Values));
    }

    /// <summary>The faster series also holds a loud tone that the slower rate would alias into the band.</summary>
    [Theory]
    [InlineData(1024, 0)]
    [InlineData(1024, 1.0 / 2048)]
    [InlineData(400, 0.125)]
    [InlineData(256, 1.0 / 1024)]
    public void Series_OfAnotherRateOrOffset_IsResampledWithoutDelayOrAlias(int rate, double offset)
    {
        var (table, _) = Read("--data", $"H1:{Series(256, Gps, 4)}", "--data", $"L1:{Series(rate, Gps + offset, 4, rate > 256 ? 170 : 0)}");

        var (_, times, channels) = DataLayout.Of(table);
        Assert.Equal(0.45 * 256, table.Passband.Value.HighHz, 1e-9);
        Assert.InRange(times.Length, 3 * 256, 4 * 256);
        Assert.InRange(times.Zip(channels[1].Real.Values, (time, value) => Math.Abs(value - Wave(time - Gps))).Max(), 0, 1e-4);
    }

    [Fact]
    public void Curves_GoByTheirPrefixThenTheirHeadingThenTheOrderOfTheData()
    {
        string[] data = ["--data", $"L1:{Series(256, Gps, 1)}", "--data", $"H1:{Series(256, Gps, 1)}"];
        var (plain, other, headed) = (Saved("1 2\n100 2\n"), Saved("2 3\n50 3\n200 3\n"), Saved("frequency_hz,L1_psd\n1,3\n100,3\n"));
        (double H1, double L1) Levels(params string[] flags) =>
            Read([.. data, .. flags]).Candidate.Noise is TabulatedNoise { Densities: var curves }
                ? (curves["H1"][0], curves["L1"][0])
                : default;
        void AssertLevels((double H1, double L1) expected, (double H1, double L1) found) =>
            Assert.Equal(expected, (Math.Round(found.H1, 9), Math.Round(found.L1, 9)));

        AssertLevels((3, 2), Levels("--psd", plain, "--psd", other));
        AssertLevels((4, 9), Levels("--asd", $"H1:{plain}", "--asd", $"L1:{other}"));
        AssertLevels((2, 3), Levels("--psd", $"H1:{plain}", "--psd", headed));
        Assert.Contains(
            "for the channel L1 too", Assert.Throws<InvalidInputException>(() => Levels("--psd", plain, "--psd", headed)).Message);
    }

    [Fact]
    public void PyCbcSpectra_AsHdf5AndAsText_AreJoinedOnTheirCommonBins()
    {
        var (table, _) = Read("--data", $"H1:{PyCbcSpectrum(Gps)}", "--data", $"L1:{Saved("0.5 7 8\n0.75 9 10\n1 11 12\n")}");

        var (isSeries, frequencies, channels) = DataLayout.Of(table);
        Assert.False(isSeries);
        Assert.Equal([0.5, 0.75, 1], frequencies);
        var columns = channels.SelectMany(one => new[] { one.Real.Values, one.Imaginary.Values });
        Assert.Equal([[2, 3, 4], [-2, -3, -4], [7, 9, 11], [8, 10, 12]], columns);
    }

    [Fact]
    public void Files_ThatDoNotGoTogether_AreRefusedWithTheCause()
    {
        string Fault(string second) =>
            Assert.Throws<InvalidInputException>(() => Read("--data", $"H1:{Series(256, Gps, 1)}", "--data", second)).Message;

        Assert.Contains("has the channel H1 too", Fault($"H1:{Series(256, Gps, 1)}"));
        Assert.Contains("Give files that overlap", Fault($"L1:{Series(256, 0, 1)}"));
        Assert.Contains("all as time series or all as spectra", Fault($"L1:{Saved("0.5 7 8\n0.75 9 10\n")}"));
        Assert.Contains("it has several channels", Fault($"L1:{Saved("time_s,a,b\n0,7,8\n1,9,10\n")}"));
        Assert.Contains("is for V1, and is given for L1", Fault($"L1:{Saved("time_s,V1\n0,7\n1,9\n")}"));
        string[] unlike = ["--data", $"H1:{PyCbcSpectrum(Gps)}", "--data", $"L1:{PyCbcSpectrum(Gps + 1)}"];
        Assert.Contains("its epoch is", Assert.Throws<InvalidInputException>(() => Read(unlike)).Message);
    }

    private static double Wave(double seconds) => Math.Sin(Math.Tau * 31.3 * seconds) + Math.Cos(Math.Tau * 110 * seconds);

    private string Series(int rate, double start, int seconds, double toneHz = 0) => Saved(string.Concat(
        from j in Enumerable.Range(0, rate * seconds)
        let since = start - Gps + (double)j / rate
        select string.Create(
            CultureInfo.InvariantCulture, $"{Gps + since:R} {Wave(since) + 10 * Math.Sin(Math.Tau * toneHz * since):R}\n")));

    private string PyCbcSpectrum(double epoch)
    {
        var path = folder.PathTo($"{Guid.NewGuid():N}.hdf");
        var values = Enumerable.Range(0, 6).Select(k => new NumpyComplex { r = k, i = -k }).ToArray();
        new H5File { ["data"] = new H5Dataset(values) { Attributes = new() { ["delta_f"] = 0.25, ["epoch"] = epoch } } }.Write(path);
        return path;
    }

    private string Saved(string text)
    {
        var path = folder.PathTo($"{Guid.NewGuid():N}.txt");
        File.WriteAllText(path, text);
        return path;
    }

    private (DataTable Table, Candidate Candidate) Read(params string[] flags)
    {
        var command = new Command("infer");
        var input = new InputOptions(command);
        return input.Read(command.Parse([.. flags, "--candidate", Saved(SmallCandidate.Json())]));
    }

#pragma warning disable IDE1006 // h5py's names for the two parts
    private struct NumpyComplex
    {
        public double r, i;
    }
#pragma warning restore IDE1006
}
