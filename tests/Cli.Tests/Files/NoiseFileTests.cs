using Wavemend.Cli.Files;
using Wavemend.Contracts.Candidates;
using Wavemend.Fixtures;

namespace Wavemend.Cli.Tests.Files;

public class NoiseFileTests
{
    [Theory]
    [InlineData("   0.001   4\n   0.25   9\n", false)]
    [InlineData("f ASD\n0.001 2\n0.25 3\n", true)]
    [InlineData("LISA curve\n0,25;3\n0,001;2\n", true)]
    [InlineData("psd,frequency_hz\n4,0.001\n9,0.25\n", false)]
    [InlineData("0 inf\n0.0005 0\n0.001 4\n0.25 9\n1 inf\n2 nan\n", false)]
    [InlineData("Frequency [Hz],sqrt(PSD)\n0.001,2\n0.25,3\n", true)]
    [InlineData("f,ASD,PSD\n0.001,2,4\n0.25,3,9\n", true)]
    [InlineData("f,ASD,PSD\n0.001,2,4\n0.25,3,9\n", false)]
    public void Read_OneCurve_ServesEveryChannel(string text, bool isAmplitude)
    {
        var noise = Read(text, isAmplitude);

        Assert.Equal([0.001, 0.25], noise.FrequencyHz);
        Assert.Equal([4, 9], noise.Densities[TabulatedNoise.EveryChannel]);
    }

    [Fact]
    public void Read_AnEmptyColumnWithNoName_IsLeftOut() =>
        Assert.Equal([2, 3], Read("1,,2\n2,,3\n", isAmplitude: false).Densities[TabulatedNoise.EveryChannel]);

    [Fact]
    public void Read_NamedColumns_ServeTheirChannels()
    {
        var noise = Read("# observable: tdi2\n# f a_asd E\n1 2 4\n2 3 5\n", isAmplitude: true);

        Assert.Equal([[4, 9], [16, 25]], [noise.Densities["A"], noise.Densities["E"]]);
        Assert.Equal("tdi2", noise.Observable);
    }

    [Theory]
    [InlineData("time_s,frequency_hz,psd\n0,1,2\n0,2,3\n9,1,4\n9,2,5\n")]
    [InlineData("f;t;PSD\n1;9;4\n1;0;2\n2;9;5\n2;0;3\n")]
    public void Read_AColumnOfTimes_GivesOneCurveForEach(string text)
    {
        var noise = Read(text, isAmplitude: false);

        Assert.Equal([[0, 0, 9, 9], [1, 2, 1, 2], [2, 3, 4, 5]], [noise.TimeSeconds, noise.FrequencyHz, noise.Densities["psd"]]);
    }

    [Theory]
    [InlineData("1 2 3\n2 3 4\n", "a header that names each channel")]
    [InlineData("f asd\n1 2\n2 3\n", "Pass the file with --asd")]
    [InlineData("f,strain [1/sqrt(Hz)]\n1,2\n2,3\n", "Pass the file with --asd")]
    [InlineData("Frequency (mHz),psd\n1,2\n2,3\n", "Give frequencies in Hz")]
    [InlineData("# f [kHz] Sn\n1 2\n2 3\n", "Give frequencies in Hz")]
    [InlineData("1 2\n2 -3\n3 1\n", "row 2 has -3 at 2 Hz")]
    [InlineData("1 2\n2 0\n3 1\n", "row 2 has 0 at 2 Hz")]
    [InlineData("0 2\n1 2\n", "fewer than two")]
    [InlineData("f,psd\n1,\n2,\n", "in line 2, '1,', only one cell is filled")]
    [InlineData("f,A_psd,E_psd\n1,,2\n2,,3\n", "column 2 A_psd is empty")]
    [InlineData("1 Hz,2 /Hz\n2 Hz,3 /Hz\n", "'1 Hz' is not a plain number")]
    [InlineData("0,5;1.5\n1,5;2.5\n", "both decimal points and decimal commas")]
    [InlineData("time (days),f,psd\n0,1,2\n0,2,3\n", "times in seconds")]
    [InlineData("time_s,frequency_hz\n0,1\n0,2\n9,1\n9,2\n", "Hz and the density")]
    [InlineData("time_s,psd\n1,2\n2,3\n", "Hz and the density")]
    public void Read_NoCurve_SaysWhy(string text, string expected) =>
        Assert.Contains(expected, Assert.Throws<InvalidInputException>(() => Read(text, isAmplitude: false)).Message);

    private static TabulatedNoise Read(string text, bool isAmplitude)
    {
        using var folder = new TemporaryFolder();
        File.WriteAllText(folder.PathTo("curve"), text);
        return NoiseFile.Read(folder.PathTo("curve"), isAmplitude);
    }
}
