namespace Wavemend.Waveforms.Signals;

/// <summary>The form in which a job wants its waveforms. It says nothing of the noise or of the data's values.</summary>
/// <param name="Sampling">Null if the data came as a spectrum.</param>
internal sealed record SignalLayout(FrequencyGrid Grid, IReadOnlyList<string> Channels, TimeSampling? Sampling)
{
    /// <summary>The number of bins of all channels together.</summary>
    public int SpectrumLength => Channels.Count * Grid.Bins;
}
