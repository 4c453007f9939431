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
    public void Read_NamedColumns_ServeTheirChannels()
    {
        var noise = Read("# observable: tdi2\n# f a_asd E\n1 2 4\n2 3 5\n", isAmplitude: true);

        Assert.Equal([[4, 9], [16, 25]], [noise.Densities["A"], noise.Densities["E"]]);
        Assert.Equal("tdi2", noise.Observable);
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
    public void Read_NoCurve_SaysWhy(string text, string expected) =>
        Assert.Contains(expected, Assert.Throws<InvalidInputException>(() => Read(text, isAmplitude: false)).Message);

    private static TabulatedNoise Read(string text, bool isAmplitude)
    {
        using var folder = new TemporaryFolder();
        File.WriteAllText(folder.PathTo("curve"), text);
        return NoiseFile.Read(folder.PathTo("curve"), isAmplitude);
    }
}
