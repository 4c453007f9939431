using Wavemend.Inference.Corrections;
using Wavemend.Inference.Geometry;
using Wavemend.Inference.Jobs;
using Wavemend.Inference.Summaries;
using Wavemend.Numerics.Algebra;

namespace Wavemend.Inference.Checks;

/// <summary>What happens where a posterior meets the end of a model's valid range.</summary>
internal static class EdgeCheck
{
    /// <summary>Losing this much mass at one edge is a Jensen–Shannon divergence under 0.002.</summary>
    public const double MaxLostShare = 0.005;

    /// <summary>A twin can reach the edge before its point reaches the prior's end, and the strip between them cannot be sampled.</summary>
    /// <remarks>The mass of that strip is estimated by the samples in a strip just inside, as wide as it or as one σ.</remarks>
    public static Finding OfTwins(CorrectedModel model, IReadOnlyList<double[]> samples)
    {
        var parameters = model.Space.Parameters;
        var (valid, prior) = (parameters.Valid, parameters.Prior);
        var pairs = samples.Select(point => (Point: point, Twin: model.Correction.Twin(point))).ToArray();
        double[] sigmas = [.. samples.Columns().Select(column => Moments.Of(column).Sigma)];
        bool InStrip(double pointsRoom, double twinsRoom, int j) => twinsRoom < Math.Min(pointsRoom - twinsRoom, sigmas[j]);
        var (share, name) = parameters.Parameters
            .Select((parameter, j) => (Share: pairs.Count(pair =>
                InStrip(pair.Point[j] - prior.Low[j], pair.Twin[j] - valid.Low[j], j)
                || InStrip(prior.High[j] - pair.Point[j], valid.High[j] - pair.Twin[j], j)), parameter.Name))
            .MaxBy(edge => edge.Share);
        var lost = (double)share / samples.Count;
        return new(
            new SelfCheck(
                "edge_loss",
                lost,
                MaxLostShare,
                "The share of the posterior that the correction pushes out of the approximate model's valid range."),
            $"About {lost:P1} of the posterior is cut off where {name} reaches the end of its valid range. Narrow the prior of {name}.");
    }

    /// <summary>For each parameter, whether the prior lets it come within this many σ of the end of its valid range.</summary>
    public static bool[] NearEdge(ParameterSpace parameters, double[] point, Frame frame, double sigmas) =>
        ArrayAlgebra.Tabulate(point.Length, j =>
        {
            var (reach, margin) = (sigmas * frame.Sigmas[j], frame.Sigmas[j]);
            return Math.Max(point[j] - reach, parameters.Prior.Low[j] - margin) <= parameters.Valid.Low[j]
                || Math.Min(point[j] + reach, parameters.Prior.High[j] + margin) >= parameters.Valid.High[j];
        });

    /// <summary>A sentence for a job that is not trusted, which names the parameters at an edge; empty if there are none.</summary>
    public static string Hint(ParameterSpace parameters, double[] point, Frame frame)
    {
        const double PosteriorReach = 4;
        var names = string.Join(
            ", ",
            parameters.Parameters.Zip(NearEdge(parameters, point, frame, PosteriorReach))
                .Where(pair => pair.Second)
                .Select(pair => pair.First.Name));
        return names.Length == 0
            ? ""
            : $"The posterior runs into the end of the valid range of {names}, where models are often singular: a narrower prior may help.";
    }
}
