using Wavemend.Waveforms.Emri.Orbits;
using Wavemend.Waveforms.Emri.Synthesis;
using Wavemend.Waveforms.Models;

namespace Wavemend.Waveforms.Emri;

/// <summary>What a setup fixes for every waveform of a job.</summary>
internal sealed class EmriSettings
{
    private static readonly string[] ChannelNames = ["I", "II"];

    private readonly double blend4Pn, orbitSeconds, durationSeconds;
    private readonly int harmonics;

    /// <exception cref="InvalidInputException">An option, a channel, the grid or the reference point does not suit the model.</exception>
    public EmriSettings(WaveformSetup setup)
    {
        var options = new ModelOptions(setup.Options);
        var stepSeconds = options.Number("sample_step_s", 0.01, 1e5);
        var harmonicsAsked = options.Number("harmonics", 1, 64, whole: true);
        blend4Pn = options.Number("blend_4pn", 0, 1) ?? 0;
        orbitSeconds = options.Number("orbit_time_s", -1e10, 1e10) ?? 0;
        options.Check();

        Channels = [.. setup.Channels.Select(ChannelIndex)];
        if (Channels.Distinct().Count() < Channels.Length)
        {
            throw new InvalidInputException("channels", $"{string.Join(", ", setup.Channels)} names one twice", "Name each channel once.");
        }

        Cadence = new(setup.Grid, setup.Sampling, stepSeconds);
        durationSeconds = setup.Grid.DurationSeconds;
        var reference = new EmriSource([.. setup.Reference]);
        harmonics = (int)(harmonicsAsked ?? Harmonic.CountAt(reference.Start.E));
        Sampling = BandSampling.For(setup.Grid, StrainOf(reference).SpreadHz);
    }

    /// <summary>For each channel asked for, 0 if it is I and 1 if it is II.</summary>
    public int[] Channels { get; }

    public Cadence Cadence { get; }

    /// <summary>The grid that suits the reference point.</summary>
    public BandSampling Sampling { get; }

    /// <exception cref="InvalidInputException">The source has no inspiral.</exception>
    public Strain StrainOf(EmriSource source) =>
        new(source, Trajectory.Of(source, blend4Pn, durationSeconds), new(source, orbitSeconds), harmonics);

    private static int ChannelIndex(string name) => Array.IndexOf(ChannelNames, name) is var index and >= 0
        ? index
        : throw new InvalidInputException(
            "channels",
            $"{EmriModel.ModelName} has no channel '{name}'",
            "Name the data's channels I and II if they are LISA's long-wavelength strains, or use a model of the channels that you have.");
}
