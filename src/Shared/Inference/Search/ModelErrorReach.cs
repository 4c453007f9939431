namespace Wavemend.Inference.Search;

/// <summary>How far an unknown model error of a known size can raise a peak.</summary>
internal static class ModelErrorReach
{
    /// <summary>The error is measured at one peak, and may be this much larger at another.</summary>
    private const double Growth = 1.25;

    /// <summary>The noise along the error is allowed this many σ.</summary>
    private const double NoiseSigmas = 2.5;

    /// <summary>The least excess that a peak could have under the accurate model: (√excess − |D|)² − 2⟨n|D⟩.</summary>
    /// <remarks>At best the error D points straight at the signal that the peak leaves in the data.</remarks>
    /// <param name="excess">The peak's residual power, less that of the corrected model's best fit.</param>
    /// <param name="error">|D|.</param>
    public static double LeastExcess(double excess, double error) =>
        Math.Min(excess, Math.Pow(Math.Max(0, Math.Sqrt(Math.Max(0, excess)) - Growth * error), 2)) - 2 * NoiseSigmas * error;
}
