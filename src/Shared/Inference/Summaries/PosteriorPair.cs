using Wavemend.Inference.Priors;

namespace Wavemend.Inference.Summaries;

/// <summary>The corrected and the approximate posterior in common coordinates. Each has one column for each coordinate.</summary>
/// <param name="Approximate">Null if the approximate posterior was not sampled.</param>
/// <param name="Truth">The true value of each coordinate, where it is known.</param>
internal sealed record PosteriorPair(double[][] Corrected, double[][]? Approximate, double?[] Truth)
{
    /// <summary>The pair in physical parameters. Periodic ones are unwrapped onto the corrected posterior's branch.</summary>
    /// <param name="corrected">At least one sample.</param>
    public static PosteriorPair Of(
        IReadOnlyList<Prior> priors, IReadOnlyList<double[]> corrected, IReadOnlyList<double[]> approximate, IEnumerable<double?> truth)
    {
        double[][] Columns(IReadOnlyList<double[]> samples) =>
            [.. priors.Select((prior, j) => Unwrapping.Join(prior, [.. samples.Select(sample => sample[j])]))];

        var columns = Columns(corrected);

        // The mid-range, unlike the mean, leaves a truth where it is if the samples fill the period.
        var centres = Array.ConvertAll(columns, column => (column.Min() + column.Max()) / 2);
        double[] OnTheSameBranch(double[] column, int j) => Unwrapping.MoveNear(priors[j], column, centres[j]);

        return new(
            columns,
            approximate.Count == 0 ? null : [.. Columns(approximate).Select(OnTheSameBranch)],
            [.. truth.Select((value, j) => value is { } known ? Unwrapping.Nearest(priors[j], known, centres[j]) : (double?)null)]);
    }

    /// <summary>The pair along these axes. The truth has a place there only if all of it is known.</summary>
    public PosteriorPair Along(PrincipalAxes axes) => new(
        axes.Project(Corrected),
        Approximate is null ? null : axes.Project(Approximate),
        Truth.Contains(null)
            ? new double?[Truth.Length]
            : [.. axes.Project([.. Truth.Select(value => new[] { value.GetValueOrDefault() })]).Select(column => column[0])]);
}
