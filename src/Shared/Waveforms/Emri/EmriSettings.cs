using Wavemend.Waveforms.Emri.Synthesis;
using Wavemend.Waveforms.Models;

namespace Wavemend.Waveforms.Emri;

/// <summary>What a setup fixes for every waveform of a job.</summary>
internal sealed class EmriSettings
{
    private readonly double blend4Pn;
    private readonly int harmonics;

    /// <param name="readDetector">Reads the options and channels that belong to the detector.</param>
    /// <exception cref="InvalidInputException">An option, a channel, the grid or the reference point does not suit the model.</exception>
    public EmriSettings(WaveformSetup setup, Func<WaveformSetup, ModelOptions, IDetector> readDetector)
    {
        var options = new ModelOptions(setup.Options);
        var stepSeconds = options.Number("sample_step_s", 0.01, 1e5);
        var harmonicsAsked = options.Number("harmonics", 1, 64, whole: true);
        blend4Pn = options.Number("blend_4pn", 0, 1) ?? 0;
        Detector = readDetector(setup, options);
        if (setup.Channels.Distinct().Count() < setup.Channels.Count)
        {
            throw new InvalidInputException("channels", $"{string.Join(", ", setup.Channels)} names one twice", "Name each channel once.");
        }

        Cadence = new(setup.Grid, setup.Sampling, stepSeconds);
        var reference = new EmriSource([.. setup.Reference]);
        harmonics = (int)(harmonicsAsked ?? Harmonic.CountAt(reference.Start.E));
        Sampling = BandSampling.For(setup.Grid, SignalOf(reference)[0].SpreadHz);
    }

    public IDetector Detector { get; }

    public Cadence Cadence { get; }

    /// <summary>The grid that suits the reference point.</summary>
    public BandSampling Sampling { get; }

    /// <exception cref="InvalidInputException">The source has no inspiral.</exception>
    public IChannelPair[] SignalOf(EmriSource source) => Detector.Observe(source, blend4Pn, harmonics);
}
