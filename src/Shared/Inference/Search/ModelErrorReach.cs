using Wavemend.Inference.Geometry;

namespace Wavemend.Inference.Search;

/// <summary>How far an unknown model error of a known size can raise a peak.</summary>
internal static class ModelErrorReach
{
    /// <summary>The error is measured at one peak, and may be this much larger at another.</summary>
    private const double Growth = 1.25;

    /// <summary>n²: the noise power that may lie in the few directions of the error.</summary>
    private const double NoisePower = 9;

    /// <summary>
    /// A model can be good at one peak and poor at another, as when only one of the two has a symmetry. So a peak without a call is
    /// allowed an error of this share of the waveform, a mismatch of 2%, whatever was measured elsewhere.
    /// </summary>
    private const double UnseenShare = 0.2;

    /// <summary>The limit of that allowance. A loud signal would otherwise have calls on every image, however hopeless.</summary>
    private const double MostUnseen = 8;

    /// <summary>Laplace's approximation may miss this much of a log evidence.</summary>
    private const double LogVolumeError = 1;

    /// <summary>The error to reckon with at a peak that has had no call.</summary>
    /// <param name="measured">The largest remainder at the others.</param>
    /// <param name="signalPower">How much the best fit takes out of the data's power.</param>
    public static double AtAnotherPeak(double measured, double signalPower) =>
        Math.Max(measured, Math.Min(MostUnseen, UnseenShare * Math.Sqrt(Math.Max(0, signalPower))));

    /// <summary>The most that the log evidence of a peak could be under the accurate model.</summary>
    /// <remarks>
    /// The peak leaves signal in the data, whose power is its excess over the best residual. At best the error D points straight at
    /// that signal and the noise beside it, which leaves an excess of (√(excess + n²) − |D|)² − n².
    /// </remarks>
    /// <param name="bestResidual">The least residual power of the corrected model.</param>
    /// <param name="error">|D|.</param>
    public static double MostLogEvidence(FoundPeak peak, ParameterSpace parameters, double bestResidual, double error)
    {
        var excess = peak.Residual - bestResidual;
        var left = Math.Max(0, Math.Sqrt(Math.Max(0, excess + NoisePower)) - Growth * error);
        return peak.LogPriorMass(parameters) + LogVolumeError - (bestResidual + Math.Min(excess, left * left - NoisePower)) / 2;
    }
}
