using Wavemend.Waveforms.Noise;

namespace Wavemend.Science.Tests.Waveforms.Noise;

public sealed class YearlyForegroundTests
{
    /// <summary>The two channels together depend only on how the constellation's plane faces the Galaxy, whichever pair they are.</summary>
    [Fact]
    public void Factors_OfStrainAndOfTdi_RiseAndFallTogetherTwiceAYear()
    {
        double[] Sum(string one, string other) =>
            [.. YearlyForeground.Factors(one).Zip(YearlyForeground.Factors(other), (a, b) => (a + b) / 2)];
        var (both, strain, tdi) = (YearlyForeground.Factors("T"), Sum("I", "II"), Sum("A", "E"));

        // The plane faces the Galactic centre best when LISA is at its longitude, 267°, or opposite it.
        var peaks = Enumerable.Range(0, 52).Where(week => both[week] > both[(week + 1) % 52] && both[week] > both[(week + 51) % 52]);
        Assert.Equal([87, 267], peaks.Select(week => week * 360.0 / 52), (expected, found) => Math.Abs(expected - found) < 10);
        Assert.InRange(both.Max() / both.Min(), 2, 6);
        Assert.Equal(1, both.Average(), 1e-12);
        Assert.All(both, (factor, week) => Assert.Equal([factor, factor], [strain[week], tdi[week]], (a, b) => Math.Abs(a - b) < 0.1));
    }
}
