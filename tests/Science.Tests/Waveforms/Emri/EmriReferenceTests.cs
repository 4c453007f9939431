using System.Numerics;
using Wavemend.Fixtures;
using Wavemend.Fixtures.Emri;
using Wavemend.Numerics.Vectors;
using Wavemend.Waveforms;
using Wavemend.Waveforms.Emri;
using Wavemend.Waveforms.Emri.Orbits;
using Wavemend.Waveforms.Emri.Synthesis;

namespace Wavemend.Science.Tests.Waveforms.Emri;

/// <summary>Every part of the model against numbers that FastEMRIWaveforms made.</summary>
public class EmriReferenceTests
{
    public static TheoryData<string> Sources => [.. EmriCase.ReferenceNames];

    [Theory]
    [InlineData(0, 4)]
    [InlineData(1, 7)]
    public void Flux_AtEitherOrder_MatchesTheReference(double blend4Pn, int column) => Assert.All(Read("fluxes").Rows, row =>
    {
        var rates = new Flux(row[0], blend4Pn, row[3] == 1).At(new(row[1], row[2], row[3]));

        AssertRelative(row[column..(column + 3)], [rates.P, rates.E, rates.Y], 1e-10);
    });

    [Fact]
    public void Geodesic_MatchesTheReference() => Assert.All(Read("geodesics").Rows, row =>
    {
        var geodesic = Geodesic.Of(row[0], new(row[1], row[2], row[3]));
        var omega = geodesic.Frequencies();

        AssertAbsolute(row[4..7], [geodesic.Energy, geodesic.L, geodesic.Q], 1e-11);
        AssertRelative(row[7..], [omega.Azimuthal, omega.Polar, omega.Radial], 1e-9);
    });

    [Fact]
    public void Separatrix_MatchesTheReference() =>
        Assert.All(Read("separatrix").Rows, row => AssertRelative([row[3]], [Separatrix.At(row[0], row[1], row[2])], 1e-11));

    [Theory]
    [MemberData(nameof(Sources))]
    public void Trajectory_MatchesTheReference(string name)
    {
        var observed = EmriCase.Reference(name);

        var trajectory = Trajectory.Of(new(observed.Parameters), observed.Blend4Pn, EmriCase.Listed(name, "T") * Seconds.PerYear);

        Assert.Equal(EmriCase.Listed(name, "t_end"), trajectory.EndSeconds, 1e-2);
        Assert.All(Read($"{name}.trajectory").Rows, row =>
        {
            var (orbit, phases, _) = PlainEmri.StateAt(trajectory, row[0]);
            AssertAbsolute(row[1..4], [orbit.P, orbit.E, orbit.Y], 1e-9);
            AssertAbsolute(row[4..], [phases.Azimuthal, phases.Polar, phases.Radial], 1e-5);
        });
    }

    [Theory]
    [MemberData(nameof(Sources))]
    public void Samples_PlainAndTuned_MatchTheReference(string name)
    {
        var (observed, rows) = (EmriCase.Reference(name), Read($"{name}.samples").Rows);
        var tolerance = 2e-5 * rows.Max(row => row[1..3].Max(Math.Abs));
        var strain = observed.Settings().SignalOf(new(observed.Parameters))[0];
        var plain = new PlainEmri(observed);

        Assert.Equal(EmriCase.Listed(name, "n_max"), Harmonic.CountAt(EmriCase.Listed(name, "e0")));
        foreach (var row in rows)
        {
            using LaneSeries<PortableLanes> first = new(1), second = new(1);
            strain.Sample(PassBand.Everything, observed.StepSeconds, (long)row[0], first, second);
            AssertAbsolute(row[1..3], [first[0].Real, second[0].Real], tolerance);

            var seconds = row[0] * observed.StepSeconds;
            if (seconds <= strain.EndSeconds)
            {
                var (channels, polarisations) = (plain.Channels(seconds), plain.Polarisations(seconds));
                AssertAbsolute(row[1..], [channels.First, channels.Second, polarisations.Real, polarisations.Imaginary], tolerance);
            }
        }
    }

    [Theory]
    [MemberData(nameof(Sources))]
    public void Spectrum_OnEitherVectorWidth_MatchesTheReference(string name)
    {
        var (observed, rows) = (EmriCase.Reference(name), Read($"{name}.band").Rows);
        int[] bins = [.. rows.Select(row => (int)row[0])];
        Complex[] expected = [.. rows.Select(row => new Complex(row[1], row[2])), .. rows.Select(row => new Complex(row[3], row[4]))];

        var portable = observed.Generate(new EmriGenerator<PortableLanes>(observed.Settings()));
        var wide = observed.Generate(new EmriGenerator<EightLanes>(observed.Settings()));

        Complex[] listed = [.. portable.Chunk(observed.Grid.Bins).SelectMany(channel => bins.Select(k => channel[k - observed.FirstBin]))];
        var error = observed.Error(expected, listed, bins);
        TestContext.Current.TestOutputHelper.WriteLine($"error {error:G2}");
        Assert.InRange(error, 0, 1e-9);
        Assert.InRange(observed.Error(portable, wide), 0, 1e-18);
        AssertRelative([EmriCase.Listed(name, "snr")], [Math.Sqrt(observed.Power(portable))], 1e-6);
    }

    private static NumberTable Read(string name) => NumberTable.Read(Repository.PathTo($"tests/data/emri/{name}.csv"));

    private static void AssertAbsolute(double[] expected, double[] actual, double tolerance) =>
        Assert.Equal(expected, actual, (a, b) => Math.Abs(a - b) <= tolerance);

    private static void AssertRelative(double[] expected, double[] actual, double tolerance) =>
        Assert.Equal(expected, actual, (a, b) => Math.Abs(a - b) <= tolerance * Math.Abs(a));
}
