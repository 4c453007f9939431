using Wavemend.Inference.Jobs;
using Wavemend.Inference.Sampling;
using Wavemend.Inference.Sampling.Outlines;

namespace Wavemend.Inference.Checks;

/// <summary>Whether a peak's samples go wherever its outline shows mass.</summary>
internal static class TailCheck
{
    /// <summary>Losing this much of a peak is a Jensen–Shannon divergence of 0.0035.</summary>
    private const double MaxLostShare = 0.01;

    public static Finding Of(Outline outline, Posterior posterior, IReadOnlyList<double[]> samples)
    {
        var tail = outline.Missed(samples, posterior);
        var name = posterior.Parameters.Parameters[tail.Line.Parameter].Name;
        return new(
            new SelfCheck("tail_loss", tail.Share, MaxLostShare, "The share of the posterior in a tail that the samples do not reach."),
            $"About {tail.Share:P0} of the posterior lies in a tail at {name} {(tail.Line.Way > 0 ? "above" : "below")} {tail.From:G8}, "
            + $"which could not be sampled. Narrow the prior of {name}, or infer a function of it that the data measure more evenly.");
    }
}
