using Wavemend.Waveforms.Emri.Orbits;
using Wavemend.Waveforms.Emri.Synthesis;
using Wavemend.Waveforms.Models;

namespace Wavemend.Waveforms.Emri;

/// <summary>LISA as two long-wavelength strains, I and II.</summary>
internal sealed record StrainDetector(IReadOnlyList<int> Places, double DurationSeconds, double OrbitSeconds) : IDetector
{
    public string ModelName => EmriModel.ModelName;

    /// <summary>Reads the last of the options, and checks them all.</summary>
    public static StrainDetector Read(WaveformSetup setup, ModelOptions options)
    {
        var orbitSeconds = options.Number("orbit_time_s", -1e10, 1e10) ?? 0;
        options.Check();
        return new([.. setup.Channels.Select(PlaceOf)], setup.Grid.DurationSeconds, orbitSeconds);
    }

    public IChannelPair[] Observe(EmriSource source, double blend4Pn, int harmonics) =>
        [new Strain(source, Trajectory.Of(source, blend4Pn, DurationSeconds), new(source, OrbitSeconds), harmonics)];

    private static int PlaceOf(string channel) => channel switch
    {
        "I" => 0,
        "II" => 1,
        _ => throw new InvalidInputException(
            "channels",
            $"{EmriModel.ModelName} has no channel '{channel}'",
            "Name the data's channels I and II if they are LISA's long-wavelength strains, or use a model of the channels that you have."
                + $" For TDI that is {TdiModel.ModelName}."),
    };
}
