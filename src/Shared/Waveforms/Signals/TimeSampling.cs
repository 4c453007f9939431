namespace Wavemend.Waveforms.Signals;

/// <summary>How a time series became a spectrum. Templates must go the same way.</summary>
/// <param name="EpochSeconds">The time of the first sample on the data's own clock. Models count time from it.</param>
/// <param name="StepSeconds">The time between samples.</param>
/// <param name="TaperFraction">α of a Tukey window: the share of the samples in its two cosine ramps. 0 is no taper.</param>
internal sealed record TimeSampling(double EpochSeconds, double StepSeconds, double TaperFraction)
{
    /// <summary>
    /// The window at a time after the first sample, for data whose last sample comes <paramref name="lastSeconds"/> after it.
    /// </summary>
    public double Taper(double seconds, double lastSeconds)
    {
        var ramp = TaperFraction * lastSeconds / 2;
        var fromEnd = Math.Max(0, Math.Min(seconds, lastSeconds - seconds));
        return fromEnd >= ramp ? 1 : (1 - Math.Cos(Math.PI * fromEnd / ramp)) / 2;
    }
}
