using System.Numerics;
using Wavemend.Fixtures.Emri;
using Wavemend.Numerics.Vectors;
using Wavemend.Waveforms;
using Wavemend.Waveforms.Emri;
using Wavemend.Waveforms.Emri.Constellations;

namespace Wavemend.Science.Tests.Waveforms.Emri;

/// <summary>The EMRI in TDI against other people's numbers and against closed forms.</summary>
public class TdiReferenceTests
{
    [Theory]
    [InlineData("paper", 0, 1)]
    [InlineData("paper", 0, 2)]
    [InlineData("plunge", 1e7, 1)]
    [InlineData("plunge", 1e7, 2)]
    public void Samples_MatchTheReference(string name, double orbitSeconds, int generation)
    {
        var observed = new TdiCase(EmriCase.Reference(name) with { OrbitSeconds = orbitSeconds }, generation, ["X"]);

        var (plain, fast) = observed.Misses($"tdi-{name}.csv");

        TestContext.Current.TestOutputHelper.WriteLine($"plain {plain:G2}, fast {fast:G2}");
        Assert.InRange(plain, 0, 2e-5);
        Assert.InRange(fast, 0, 2e-4);
    }

    /// <summary>For long waves, (A₁, E₁) = √6(ωℓ)²·(h_I + √3h_II, √3h_I − h_II), which ties the two models' conventions together.</summary>
    [Fact]
    public void Generate_LongWaves_AreTheStrainModelsSecondDerivative()
    {
        var source = new EmriCase([1e8, 1e3, 0.5, 12, 0.05, 0.7, 1, 1.1, 2.3, 0.6, 4, 1, 2, 3], 2000, 8192, 100, 400) { TaperFraction = 1 };

        var (strain, tdi) = (source.Generate(), new TdiCase(source, 1, ["A", "E"]).Generate());

        var expected = new Complex[tdi.Length];
        for (var k = 0; k < source.Grid.Bins; k++)
        {
            var (first, second) = (strain[k], strain[source.Grid.Bins + k]);
            var factor = Math.Sqrt(6) * Math.Pow(Math.Tau * source.Grid.FrequencyHz(k) * Seconds.PerArm, 2);
            expected[k] = factor * (first + Math.Sqrt(3) * second);
            expected[source.Grid.Bins + k] = factor * (Math.Sqrt(3) * first - second);
        }

        Assert.InRange(TdiAgainstPlainTests.Error(expected, tdi), 0, 1e-4);
    }

    [Fact]
    public void Generate_EitherVectorWidth_Agrees()
    {
        var observed = new TdiCase(EmriCase.Reference("paper-dt50").Lasting(8000), 2, ["A", "E", "T"]);

        var portable = observed.Generate(new EmriGenerator<PortableLanes>(observed.Settings()));
        var wide = observed.Generate(new EmriGenerator<EightLanes>(observed.Settings()));

        Assert.InRange(TdiAgainstPlainTests.Error(portable, wide), 0, 1e-18);
    }

    [Fact]
    public void EqualArms_KeepTheirLength() => Assert.All(
        from day in Enumerable.Range(0, 37) from spacecraft in Enumerable.Range(0, 3) select (Seconds: 8.64e5 * day, First: spacecraft),
        at => Assert.Equal(
            Seconds.PerArm,
            (new EqualArms().Position(at.First, at.Seconds) - new EqualArms().Position((at.First + 1) % 3, at.Seconds)).Length,
            1e-11));

    /// <summary>Only the not-a-knot condition gives back every cubic, out to the ends.</summary>
    [Theory]
    [InlineData(0.0, 1.0, 3.0, 3.5)]
    [InlineData(-2.0, -1.7, 0.0, 0.1, 2.0, 5.0, 5.5)]
    public void Spline_ThroughACubic_IsThatCubic(params double[] times)
    {
        static Direction Cubic(double t) => new(t * t * t - t, 2 * t * t + 1, 3 - t * t * (t - 4));
        var track = Array.ConvertAll(times, t => 1 / Seconds.PerMetre * Cubic(t));

        var orbits = new SplinedOrbits(new(times, [track, track, track]));

        Assert.All(
            Enumerable.Range(-25, 85).Select(i => 0.1 * i), t => Assert.InRange((orbits.Position(1, t) - Cubic(t)).Length, 0, 1e-11));
    }

    [Fact]
    public void Generate_DailyTableOfEqualArms_EqualsEqualArms()
    {
        var exact = new TdiCase(EmriCase.Reference("paper-dt50").Lasting(40_000) with { OrbitSeconds = 5e6 }, 2, ["A", "E"]);
        var tabulated = exact with { Orbits = TdiCase.Tabulate(Enumerable.Range(0, 25).Select(day => 5e6 + day * Seconds.PerDay)) };

        Assert.InRange(TdiAgainstPlainTests.Error(exact.Generate(), tabulated.Generate()), 0, 1e-15);
    }
}
