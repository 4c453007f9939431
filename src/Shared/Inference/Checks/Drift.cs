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
    public static double Between(IReadOnlyList<double[]> before, IReadOnlyList<double[]> after) =>
        before.Columns().Select(Moments.Of).Zip(after.Columns().Select(Moments.Of))
            .Select(pair => Math.Max(Math.Abs(pair.Second.Standardise(pair.First.Mean)), Math.Abs(Math.Log(pair.First.Sigma / pair.Second.Sigma))))
            .Aggregate(Math.Max);

    /// <summary>The held-out calls tested the posterior of the last model. That counts only if learning from them left it in place.</summary>
    /// <param name="drift">NaN if there is no tested posterior to compare with.</param>
    public static Finding AfterLearning(double drift) => new(
        new SelfCheck("posterior_drift", drift, MaxAfterLearning, "How far the posterior moved, in σ, when the held-out calls were learned."),
        double.IsNaN(drift) ? "The posterior's last position was not tested." : $"The posterior was still moving, by {drift:G2}σ in the last step.");
}
