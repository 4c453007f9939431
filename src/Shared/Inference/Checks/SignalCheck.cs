using Wavemend.Inference.Corrections;
using Wavemend.Inference.Geometry;
using Wavemend.Inference.Jobs;
using Wavemend.Inference.Sampling;
using Wavemend.Numerics.Algebra;

namespace Wavemend.Inference.Checks;

/// <summary>Makes sure that a candidate is a signal, and near its peak, before any accurate call is spent on it.</summary>
internal static class SignalCheck
{
    /// <summary>A fit of a dozen parameters to noise alone reaches about 5.</summary>
    private const double LeastSnr = 7;

    /// <summary>A template that slips by some ten cycles is still in phase within each of this many stretches.</summary>
    private const int StretchCount = 32;

    /// <summary>In standard deviations of Gaussian noise.</summary>
    private const double Significance = 5;

    /// <summary>A template that misses more than this share of the power that its stretches find is out of phase with the signal.</summary>
    private const double MaxIncoherentShare = 0.25;

    /// <summary>The approximate model's best fit, climbed to from a start.</summary>
    /// <exception cref="JobFailedException">There is no signal there, or it is plainly a wrong peak.</exception>
    public static Peak ConfirmCandidate(WaveformSpace space, double[] data, double[] start)
    {
        var estimate = space.Approximate.At(start);
        if (Match(space, data, estimate) is { Snr: < LeastSnr, Slips: false } first)
        {
            throw NoSignal(first.Snr, estimate);
        }

        var peak = Peak.Find(new CorrectedModel(space, new NoCorrection()), data, start, nearby: null);
        return Match(space, data, peak.Waveform) switch
        {
            { Slips: true } match => throw new JobFailedException(
                $"The candidate is on a wrong peak: its waveform matches the data with a signal-to-noise ratio of {match.Snr:F1}, but with "
                + $"{match.PiecewiseSnr:F1} when its phase may slip. No accurate call was spent. "
                + "Search again for the approximate model's best fit."),
            { Snr: < LeastSnr } match => throw NoSignal(match.Snr, peak.Waveform),
            _ => peak,
        };
    }

    private static JobFailedException NoSignal(double snr, double[] waveform) => new(
        $"There is no signal at the candidate: the data match its waveform with a signal-to-noise ratio of {snr:F1}, "
        + $"where the waveform itself has {waveform.Norm:F1} and at least {LeastSnr} is needed. No accurate call was spent. "
        + "Check that these are the right data; an estimate on a wrong peak far from the source looks the same.");

    /// <summary>The matched-filter statistic, whole and with a free amplitude and phase in each stretch of time.</summary>
    private static (double Snr, double PiecewiseSnr, bool Slips) Match(WaveformSpace space, double[] data, double[] waveform)
    {
        if (waveform.Norm == 0)
        {
            return (0, 0, false);
        }

        var snr = data.Dot(waveform) / waveform.Norm;
        var (x, h) = (space.InTime(data), space.InTime(waveform));
        var stretches = Array.FindAll(Stretches.OfEqualPower(h, StretchCount), stretch => Stretches.Power(h, stretch) > 0);

        // A wrong noise level must not pass for a signal.
        var variance = Math.Max(1, (data.NormSquared - snr * snr) / space.Whitening.DegreesOfFreedom);
        var piecewise = stretches.Sum(stretch => Math.Pow(Stretches.Overlap(h, x, stretch).Magnitude, 2) / Stretches.Power(h, stretch))
            - 2 * stretches.Length * variance;
        var missed = piecewise - Math.Pow(Math.Max(snr, 0), 2);
        var slips = missed > Significance * variance * Math.Sqrt(4 * stretches.Length) && missed > MaxIncoherentShare * piecewise;
        return (snr, Math.Sqrt(Math.Max(piecewise, 0)), slips);
    }
}
