using System.Text.Json;
using Wavemend.Waveforms.Emri.Constellations;
using Wavemend.Waveforms.Emri.Synthesis;
using Wavemend.Waveforms.Models;
using Wavemend.Waveforms.Signals;

namespace Wavemend.Waveforms.Emri.Tdi;

/// <summary>LISA as its TDI channels show it: three spacecraft on their orbits, over the time of one job's data.</summary>
/// <param name="OrbitSeconds">The orbits' time at the data's first sample.</param>
/// <param name="Channels">The weights of X, Y and Z in each channel.</param>
internal sealed record TdiDetector(
    IConstellation Constellation, double OrbitSeconds, double DurationSeconds, int Generation, IReadOnlyList<Direction> Channels)
    : IDetector
{
    public const string OrbitsOption = "orbits";

    private const string EqualArmsName = "equal-arm";
    private const string GenerationOption = "generation";
    private const int UsualGeneration = 2;

    public string ModelName => TdiModel.ModelName;

    public IReadOnlyList<int> Places { get; } = [.. Enumerable.Range(0, Channels.Count)];

    /// <summary>2gℓ: a sample holds the light of the last 4gℓ, and this is how long ago the middle of that was.</summary>
    public double LagSeconds => 2 * Generation * Seconds.PerArm;

    /// <summary>The generation that these options ask for, or null if that option is at fault.</summary>
    public static int? GenerationOf(IReadOnlyDictionary<string, JsonElement> options) =>
        options.ContainsKey(GenerationOption) ? ReadGeneration(new(options)) : UsualGeneration;

    /// <summary>Reads the last of the options, and checks them all.</summary>
    public static TdiDetector Read(WaveformSetup setup, ModelOptions options)
    {
        var generation = ReadGeneration(options) ?? UsualGeneration;
        var orbitSeconds = OrbitSecondsAt(setup.Sampling?.EpochSeconds ?? 0, options);
        var orbits = options.Json(OrbitsOption);
        options.Check();

        var lastSeconds = orbitSeconds + setup.Grid.DurationSeconds - (setup.Sampling?.StepSeconds ?? 0);
        IConstellation constellation = orbits is not { } json || (json.ValueKind == JsonValueKind.String && json.ValueEquals(EqualArmsName))
            ? new EqualArms()
            : Covering(OrbitTable.Read(json, $"options.{OrbitsOption}"), orbitSeconds, lastSeconds);
        return new(constellation, orbitSeconds, setup.Grid.DurationSeconds, generation, [.. setup.Channels.Select(WeightsOf)]);
    }

    /// <summary>Where a spacecraft is, at a time after the data's first sample.</summary>
    public Direction Position(int spacecraft, double seconds) => Constellation.Position(spacecraft, OrbitSeconds + seconds);

    public IChannelPair[] Observe(EmriSource source, double blend4Pn, int harmonics)
    {
        var wave = Wave.Of(source, blend4Pn, harmonics, DurationSeconds);
        return [.. Channels.Chunk(2).Select(pair => new TdiPair(wave, this, pair[0], pair[^1]))];
    }

    /// <summary>The orbits' time at the first sample of data that begin at this time on their own clock.</summary>
    private static double OrbitSecondsAt(double epochSeconds, ModelOptions options)
    {
        var stated = options.Number("orbit_time_s", -1e10, 1e10);
        var offset = options.Number("clock_offset_s", -1e10, 1e10);
        return stated is null || offset is null
            ? stated ?? epochSeconds + (offset ?? 0)
            : throw new InvalidInputException("options.clock_offset_s", "orbit_time_s already sets the orbits' time", "Keep one of them.");
    }

    private static int? ReadGeneration(ModelOptions options) => (int?)options.Number(GenerationOption, 1, 2, whole: true);

    /// <remarks>The first samples hold light from a minute before the table starts. Its first cubic is exact enough there.</remarks>
    private static SplinedOrbits Covering(OrbitTable table, double firstSeconds, double lastSeconds)
    {
        const double RoundingSeconds = 1e-3;
        var (from, to) = (table.TimeSeconds[0], table.TimeSeconds[^1]);
        return firstSeconds >= from - RoundingSeconds && lastSeconds <= to + RoundingSeconds
            ? new SplinedOrbits(table)
            : throw new InvalidInputException(
                $"options.{OrbitsOption}",
                $"the orbit table runs from {from} to {to} s, but the data from {firstSeconds} to {lastSeconds} s on its clock",
                "Give a table that covers the data, or a window inside it. If the two clocks differ, set the option clock_offset_s; "
                    + "a spectrum has no clock, and needs orbit_time_s.");
    }

    private static Direction WeightsOf(string channel)
    {
        double[] x = [1, 0, 0], y = [0, 1, 0], z = [0, 0, 1];
        if (TdiChannels.Independent.Contains(channel))
        {
            TdiChannels.ToAet(x, y, z);
        }

        var weights = channel switch
        {
            "X" or "A" => x,
            "Y" or "E" => y,
            "Z" or "T" => z,
            _ => throw new InvalidInputException(
                "channels",
                $"{TdiModel.ModelName} has no channel '{channel}'",
                $"Name the data's channels X, Y, Z or A, E, T. For the long-wavelength strains I and II, use {EmriModel.ModelName}."),
        };
        return new(weights[0], weights[1], weights[2]);
    }
}
