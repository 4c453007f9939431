using Wavemend.Fixtures.Emri;

namespace Wavemend.Science.Tests.Waveforms.Emri;

/// <summary>The waveform that runs against the plain formulas, on sources that the reference data do not have.</summary>
public class EmriAgainstPlainTests
{
    private const double Tolerance = 1e-9;

    public static TheoryData<int> Seeds => [.. Enumerable.Range(0, 12)];

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Generate_Inspiral_EqualsPlain(int seed) => AssertEqualsPlain(RandomEmri.Draw(seed, 20_001, plunging: false));

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Generate_Plunge_EqualsPlain(int seed) => AssertEqualsPlain(RandomEmri.Draw(1000 + seed, 30_000, plunging: true));

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Generate_ShortSignal_EqualsPlain(int seed) =>
        AssertEqualsPlain(RandomEmri.Draw(2000 + seed, 25 << (seed % 8), plunging: seed % 3 == 0));

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Generate_Taper_EqualsPlain(int seed) =>
        AssertEqualsPlain(RandomEmri.Draw(3000 + seed, 15_000, plunging: seed % 3 == 0) with { TaperFraction = Math.Pow(0.4, seed % 8) });

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Generate_WholeBand_EqualsPlain(int seed)
    {
        var observed = RandomEmri.Draw(4000 + seed, 12_000 + seed / 2 % 2, plunging: seed % 3 == 0);

        AssertEqualsPlain(observed with { FirstBin = seed % 2, LastBin = observed.Samples / 2 });
    }

    private static void AssertEqualsPlain(EmriCase observed)
    {
        var error = observed.Error(new PlainEmri(observed).Spectrum(), observed.Generate());

        TestContext.Current.TestOutputHelper.WriteLine($"error {error:G2}");
        Assert.True(error < Tolerance, $"The error is {error:G2} for {observed}.");
    }
}
