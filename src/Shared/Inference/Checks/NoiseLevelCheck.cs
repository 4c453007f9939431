using Wavemend.Inference.Geometry;
using Wavemend.Inference.Jobs;
using Wavemend.Numerics.Algebra;

namespace Wavemend.Inference.Checks;

/// <summary>Whether what the best fit leaves of the data is the noise that the likelihood assumes.</summary>
internal static class NoiseLevelCheck
{
    /// <summary>In standard deviations of Gaussian noise.</summary>
    private const double Significance = 5;

    /// <summary>Noise that is this much stronger than assumed makes a posterior 5% too narrow.</summary>
    private const double TolerableExcess = 0.1;

    /// <summary>Less noise than assumed is allowed: that only widens a posterior, and injections often have none.</summary>
    /// <param name="bestFit">The corrected model's best waveform.</param>
    public static IReadOnlyList<Finding> Of(WaveformSpace space, double[] data, double[] bestFit)
    {
        var freedom = space.Whitening.DegreesOfFreedom;
        var variance = data.SquaredDistanceTo(bestFit) / freedom;
        var check = new SelfCheck(
            "residual_variance",
            variance,
            1 + TolerableExcess + Significance * Math.Sqrt(2.0 / freedom),
            "The power left in the data after the best fit, over what the noise density predicts.");
        var complaint = $"The data hold {variance:G3} times the power that the noise density predicts, so the posterior is too narrow "
            + "or the fit is wrong. Check the noise density and the taper of a time series, and look for glitches and other sources.";
        return [new(check, complaint)];
    }
}
