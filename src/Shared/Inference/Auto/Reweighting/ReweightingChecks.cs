using Wavemend.Inference.Checks;
using Wavemend.Inference.Geometry;
using Wavemend.Inference.Jobs;

namespace Wavemend.Inference.Auto.Reweighting;

/// <summary>What a reweighted posterior must show besides its held-out test.</summary>
internal static class ReweightingChecks
{
    /// <summary>
    /// In nat. Calls reach about this far down the approximate posterior, so a model that moves its mass further may have more beyond them.
    /// </summary>
    private const double MostDistance = 8;

    /// <summary>In σ: the error of a mean from 1,000 effective samples.</summary>
    private const double MostSamplingError = 0.032;

    /// <summary>Losing this much is a Jensen–Shannon divergence of 0.0035.</summary>
    private const double MostMisplaced = 0.01;

    public static IReadOnlyList<Finding> OfPool(ParameterSpace parameters, Reweighted posterior, FirstPool first, OffsetField offsets)
    {
        var meanGain = posterior.Points.Zip(posterior.Weights.Shares, (point, share) => share > 0 ? share * point.LogGain : 0).Sum();
        var distance = meanGain - (posterior.LogBayesFactor - first.LogBayesFactor);

        // The mass that is missing at one end of a prior is about that which the same offset would push out at it.
        var lost = posterior.Points.Zip(posterior.Weights.Shares)
            .Sum(point => parameters.Prior.Contains(offsets.Twin(point.First.Twin.Point)) ? 0 : point.Second);
        return
        [
            new(
                new SelfCheck(
                    "reweighting_distance",
                    distance,
                    MostDistance,
                    "How far down the approximate posterior the corrected one lies: their Kullback–Leibler divergence, in nat."),
                $"The accurate model's posterior lies {distance:F1} nat down the approximate one's, too far to be sure of all its lobes. "
                    + "Use a better approximate model."),
            new(
                new SelfCheck(
                    "edge_loss", lost, EdgeCheck.MaxLostShare, "The share of the posterior that the offset moves out of the prior."),
                $"About {lost:P1} of the posterior is lost where the models' times or phases differ at the end of a prior. "
                    + "Widen that prior."),
        ];
    }

    public static IReadOnlyList<Finding> OfSamples(Reweighted drawn, double failedShare) =>
    [
        new(
            new SelfCheck(
                "sampling_error",
                1 / Math.Sqrt(drawn.Weights.EffectiveCount),
                MostSamplingError,
                "The error of a mean from the weighted samples, in σ."),
            $"The samples are worth only {drawn.Weights.EffectiveCount:F0} independent ones. Narrow the priors or fix a parameter."),
        new(
            new SelfCheck(
                "placing_loss",
                drawn.Pool.MisplacedShare,
                MostMisplaced,
                "The share of the posterior at which a time, phase or distance did more than delay, turn or scale the signal."),
            $"At {drawn.Pool.MisplacedShare:P0} of the posterior the approximate model's time, phase or distance acts otherwise than "
                + "at the best fit, so part of it may be missing. Fix that parameter, or narrow the priors."),
        SamplerChecks.OfFailures(failedShare),
    ];
}
