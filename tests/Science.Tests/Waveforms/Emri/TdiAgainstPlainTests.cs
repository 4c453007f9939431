using System.Numerics;
using Wavemend.Fixtures.Emri;
using Wavemend.Waveforms;

namespace Wavemend.Science.Tests.Waveforms.Emri;

/// <summary>The spectra of the fast form against the plain form at every sample, on seeded random sources.</summary>
public class TdiAgainstPlainTests
{
    private const double Tolerance = 1e-9;

    public static TheoryData<int> Seeds => [.. Enumerable.Range(0, 8)];

    /// <summary>Σ|Δ|²/(2Σ|h|²).</summary>
    public static double Error(Complex[] expected, Complex[] actual) =>
        expected.Zip(actual, (a, b) => Math.Pow((a - b).Magnitude, 2)).Sum() / (2 * expected.Sum(a => Math.Pow(a.Magnitude, 2)));

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Generate_Inspiral_EqualsPlain(int seed) => AssertEqualsPlain(seed, Draw(5000 + seed, 4001, plunging: false));

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Generate_Plunge_EqualsPlain(int seed) => AssertEqualsPlain(seed, Draw(6000 + seed, 5000, plunging: true));

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Generate_TaperedWholeBand_EqualsPlain(int seed)
    {
        var source = Draw(7000 + seed, 1000 << (seed % 3), plunging: false);

        AssertEqualsPlain(seed, source with { FirstBin = seed % 2, LastBin = source.Samples / 2, TaperFraction = Math.Pow(0.4, seed % 8) });
    }

    /// <summary>Prograde, retrograde and the two equatorial orbits take turns. Short plunges take mass ratios of up to 1e-2.</summary>
    private static EmriCase Draw(int seed, int samples, bool plunging) =>
        RandomEmri.Draw(seed, samples, plunging, inclination: (seed % 4) switch { 0 => 0.6, 1 => -0.4, 2 => 1, _ => -1 });

    private static void AssertEqualsPlain(int seed, EmriCase source)
    {
        var days = Enumerable.Range(-1, (int)(source.Grid.DurationSeconds / Seconds.PerDay) + 4);
        var orbits = seed % 3 == 0 ? null : TdiCase.Tabulate(days.Select(day => source.OrbitSeconds + day * Seconds.PerDay), flexing: 0.01);
        var observed = new TdiCase(source, 1 + seed / 4 % 2, seed % 5 == 0 ? ["Z", "X", "Y"] : ["A", "E", "T"], orbits);

        var error = Error(observed.PlainSpectrum(), observed.Generate());

        TestContext.Current.TestOutputHelper.WriteLine($"error {error:G2}");
        Assert.True(error < Tolerance, $"The error is {error:G2} for {source}.");
    }
}
