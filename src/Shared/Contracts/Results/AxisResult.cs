using Wavemend.Inference.Summaries;

namespace Wavemend.Contracts.Results;

/// <summary>One of the corrected posterior's <see cref="PrincipalAxes"/>.</summary>
/// <param name="Direction">A unit vector over the parameters, each measured in its own σ.</param>
/// <param name="Width">The posterior's standard deviation along it, in the same units.</param>
internal sealed record AxisResult(double[] Direction, double Width)
{
    /// <summary>How far the correction moved the posterior along this axis, in widths. Null if that is not known.</summary>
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

    /// <summary>The same with a given shift of the parameters, in place of that between two means.</summary>
    public static IReadOnlyList<AxisResult> AllOf(double[][] columns, double[]? shift)
    {
        if (PrincipalAxes.Of(columns) is not { } axes)
        {
            return [];
        }

        var ends = shift is null ? null : axes.Project([.. shift.Select((step, j) => new[] { columns[j][0], columns[j][0] + step })]);
        return [.. axes.Widths.Select((width, k) => new AxisResult(axes.Directions[k], width) { ShiftSigma = ends?[k][1] - ends?[k][0] })];
    }

    /// <summary>The length of the shift over all axes together, if it is known.</summary>
    public static double? Distance(IReadOnlyList<AxisResult> axes) =>
        axes is [{ ShiftSigma: not null }, ..] ? Math.Sqrt(axes.Sum(axis => axis.ShiftSigma * axis.ShiftSigma ?? 0)) : null;
}
