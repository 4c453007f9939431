using MathNet.Numerics.Statistics;
using Wavemend.Inference.Jobs;
using Wavemend.Inference.Summaries;
using Wavemend.Numerics.Algebra;

namespace Wavemend.Inference.Checks;

/// <summary>How far a posterior has moved between two sets of its samples.</summary>
internal static class Drift
{
    /// <summary>Four times the noise of two populations of 200, so that only a real move fails it.</summary>
    private const double MaxAfterLearning = 0.4;

    /// <summary>The largest change of any parameter's mean, in σ, or of the log of its width.</summary>
    /// <remarks>The width is the mean absolute deviation: in the long tails of a curved posterior, one sample can set a variance.</remarks>
    public static double Between(IReadOnlyList<double[]> before, IReadOnlyList<double[]> after) =>
        before.Columns().Zip(after.Columns(), (was, now) =>
        {
            var (old, current) = (Moments.Of(was), Moments.Of(now));
            var widening = now.Average(value => Math.Abs(value - current.Mean)) / was.Average(value => Math.Abs(value - old.Mean));
            return Math.Max(Math.Abs(current.Standardise(old.Mean)), Math.Abs(Math.Log(widening)));
        }).Aggregate(Math.Max);

    /// <summary>The same in each parameter's ranks among both sets. In a long tail a few samples would set the mean itself.</summary>
    public static double BetweenRanks(IReadOnlyList<double[]> before, IReadOnlyList<double[]> after)
    {
        double[][] both = [.. before, .. after];
        var ranks = both.Columns().Select(column => column.Ranks()).ToArray().Columns();
        return Between(ranks[..before.Count], ranks[before.Count..]);
    }

    /// <summary>
    /// The held-out calls tested the posterior of the last model. That counts only if learning from them left it in place.
    /// </summary>
    /// <param name="drift">Null if there is no tested posterior to compare with.</param>
    public static Finding AfterLearning(double? drift) => new(
        new SelfCheck(
            "posterior_drift",
            drift ?? double.NaN,
            MaxAfterLearning,
            "How far the posterior moved, in σ, when the held-out calls were learned."),
        drift is null
            ? "The posterior's last position was not tested."
            : $"The posterior was still moving, by {drift:G2}σ in the last step.");
}
