using Wavemend.Inference.Summaries;

namespace Wavemend.Contracts.Results;

/// <summary>One of the corrected posterior's <see cref="PrincipalAxes"/>.</summary>
/// <param name="Direction">A unit vector over the parameters, each measured in its own σ.</param>
/// <param name="Width">The posterior's standard deviation along it, in the same units.</param>
internal sealed record AxisResult(double[] Direction, double Width)
{
    /// <summary>How far the correction moved the mean along this axis, in widths. Null without approximate samples.</summary>
    public double? ShiftSigma { get; init; }

    /// <summary>Widest first. Empty if the samples do not spread in every direction.</summary>
    public static IReadOnlyList<AxisResult> AllOf(PosteriorPair pair)
    {
        if (PrincipalAxes.Of(pair.Corrected) is not { } axes)
        {
            return [];
        }

        var approximate = pair.Approximate is null ? null : axes.Project(pair.Approximate);
        return [.. axes.Widths.Select((width, k) => new AxisResult(axes.Directions[k], width) { ShiftSigma = -approximate?[k].Average() })];
    }
}
