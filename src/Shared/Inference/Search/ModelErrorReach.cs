using Wavemend.Inference.Geometry;

namespace Wavemend.Inference.Search;

/// <summary>How far an unknown model error of a known size can raise a peak.</summary>
internal static class ModelErrorReach
{
    /// <summary>The error is measured at one peak, and may be this much larger at another.</summary>
    private const double Growth = 1.25;

    /// <summary>n²: the noise power that may lie in the few directions of the error.</summary>
    private const double NoisePower = 9;

    /// <summary>A remainder that is smaller than this at one peak may be so by luck.</summary>
    public const double LeastRemainder = 1;

    /// <summary>Laplace's approximation may miss this much of a log evidence.</summary>
    private const double LogVolumeError = 1;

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
