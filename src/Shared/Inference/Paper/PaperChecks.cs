using MathNet.Numerics.Statistics;
using Wavemend.Inference.Checks;
using Wavemend.Inference.Jobs;
using Wavemend.Inference.Sampling.Ensemble;

namespace Wavemend.Inference.Paper;

/// <summary>
/// What the paper's recipe must show beyond the held-out and peak checks, because its variance has no cap and its prior a bound.
/// </summary>
internal static class PaperChecks
{
    /// <summary>A mean σ² of this size widens a posterior by 5%.</summary>
    private const double MaxVariance = 0.1;

    /// <summary>
    /// A change of ln L with this scatter moves a posterior by at most 0.1σ; 0.13σ is a Jensen–Shannon divergence of 0.002.
    /// </summary>
    private const double MaxReweighting = 0.1;

    /// <summary>Losing this much mass is a Jensen–Shannon divergence under 0.002.</summary>
    private const double MaxOutsideShare = 0.005;

    private const string Refine = "Raise recipe_options.points or iterations, or let the factors and the nugget be found from the data.";

    public static IReadOnlyList<Finding> Of(PaperDraws draws, PaperState state)
    {
        var variance = draws.Samples.Average(sample => sample.Variance);
        var reweighting = draws.Samples.Select(sample => sample.Reweighting).PopulationStandardDeviation();
        var outside = draws.Samples.Average(sample => state.Process.Region.Reach(sample.Parameters) > 1 ? 1.0 : 0);
        return
        [
            new(
                new SelfCheck(
                    "process_variance", variance, MaxVariance, "The mean over the samples of the Gaussian process's variance σ²."),
                $"The Gaussian process is unsure over the posterior (σ² = {variance:G2}), which widens it. {Refine}"),
            new(
                new SelfCheck(
                    "variance_effect", reweighting, MaxReweighting, "The scatter over the samples of what σ² adds to the log-likelihood."),
                $"The variance, and not the data, shapes the posterior: it changes the log-likelihood by {reweighting:G2}."),
            new(
                new SelfCheck(
                    "outside_training", outside, MaxOutsideShare, "The share of the samples that lie outside the training region."),
                $"{outside:P1} of the samples lie outside the training region, where the prior is cut off."),
            Converged(draws.Chain),
            SamplerChecks.OfWalkers(correlation: 0, drift: 0, draws.FailedShare)[^1],
        ];
    }

    private static Finding Converged(EnsembleChain chain) => new(
        new SelfCheck(
            "chain_shortfall", chain.Shortfall, 1, "The steps that the ensemble sampler needed to converge, over those that it took."),
        $"The chain has not converged: after {chain.Steps} steps its autocorrelation time is {chain.AutocorrelationTime:F0} "
        + $"and it is worth {chain.EffectiveSamples:F0} samples.");
}
