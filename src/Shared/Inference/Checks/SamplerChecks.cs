using Wavemend.Inference.Jobs;

namespace Wavemend.Inference.Checks;

/// <summary>What a Markov chain must show before its samples are trusted.</summary>
internal static class SamplerChecks
{
    /// <summary>Samples that correlate by this much are worth two thirds of their number.</summary>
    private const double MaxCorrelation = 0.2;

    /// <summary>In σ. A shift of this size is a Jensen–Shannon divergence of 0.002.</summary>
    private const double MaxDrift = 0.12;

    /// <summary>Proposals reach further than the posterior, so this overstates the mass that failed calls can hide.</summary>
    private const double MaxFailedShare = 0.01;

    private const string Unmixed =
        "The walkers did not mix: the posterior is too curved or too long for them. Narrow the priors or fix a parameter.";

    public static IReadOnlyList<Finding> OfWalkers(double correlation, double drift, double failedShare) =>
    [
        new(new SelfCheck("walker_correlation", correlation, MaxCorrelation, "How alike one walker's successive samples are."), Unmixed),
        new(
            new SelfCheck("walker_drift", drift, MaxDrift, "How far the later half of the samples lies from the earlier half, in σ."),
            Unmixed),
        OfFailures(failedShare),
    ];

    public static Finding OfFailures(double share) => new(
        new SelfCheck("approximate_failures", share, MaxFailedShare, "The share of the sampler's calls that gave no waveform."),
        $"The approximate model gave no waveform at {share:P0} of the points tried, so part of the posterior may be missing. "
        + "Narrow the priors to where the model works.");
}
