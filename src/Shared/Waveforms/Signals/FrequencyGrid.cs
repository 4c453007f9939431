namespace Wavemend.Waveforms.Signals;

/// <summary>Consecutive bins of the Fourier transform of an observation: bin k lies at k / duration.</summary>
/// <param name="DurationSeconds">The span of the observation, 1/df.</param>
/// <param name="FirstBin">The k of the first bin.</param>
/// <param name="Bins">How many bins there are.</param>
internal readonly record struct FrequencyGrid(double DurationSeconds, int FirstBin, int Bins)
{
    public double LowHz => FrequencyHz(0);

    public double HighHz => FrequencyHz(Bins - 1);

    /// <summary>The frequency of the grid's row <paramref name="index"/>, counted from 0.</summary>
    public double FrequencyHz(int index) => ((double)FirstBin + index) / DurationSeconds;
}
