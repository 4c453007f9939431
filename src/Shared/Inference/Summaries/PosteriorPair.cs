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
        var columns = Columns(priors, corrected);

        // The mid-range, unlike the mean, leaves a truth where it is if the samples fill the period.
        var centres = Array.ConvertAll(columns, column => (column.Min() + column.Max()) / 2);
        double[] OnTheSameBranch(double[] column, int j) => Unwrapping.MoveNear(priors[j], column, centres[j]);

        return new(
            columns,
            approximate.Count == 0 ? null : [.. Columns(priors, approximate).Select(OnTheSameBranch)],
            [.. truth.Select((value, j) => value is { } known ? Unwrapping.Nearest(priors[j], known, centres[j]) : (double?)null)]);
    }

    /// <summary>The same for posteriors with several peaks. Each period is cut in one place for both, where it splits no lobe.</summary>
    public static PosteriorPair OfLobes(
        IReadOnlyList<Prior> priors, IReadOnlyList<double[]> corrected, IReadOnlyList<double[]> approximate, IEnumerable<double?> truth)
    {
        var centres = priors.Select((prior, j) => Unwrapping.CentreOfLobes(prior, Column(corrected, j), Column(approximate, j))).ToList();
        double Placed(double value, int j) => Unwrapping.Nearest(priors[j], value, centres[j]);
        double[][] PlacedColumns(IReadOnlyList<double[]> samples) =>
            [.. priors.Select((_, j) => Array.ConvertAll(Column(samples, j), value => Placed(value, j)))];

        return new(
            PlacedColumns(corrected),
            approximate.Count == 0 ? null : PlacedColumns(approximate),
            [.. truth.Select((value, j) => value is { } known ? Placed(known, j) : (double?)null)]);
    }

    /// <summary>All values of each parameter, for samples of one peak. A periodic parameter's are in one piece.</summary>
    public static double[][] Columns(IReadOnlyList<Prior> priors, IReadOnlyList<double[]> samples) =>
        [.. priors.Select((prior, j) => Unwrapping.Join(prior, Column(samples, j)))];

    /// <summary>The pair along these axes. The truth has a place there only if all of it is known.</summary>
    public PosteriorPair Along(PrincipalAxes axes) => new(
        axes.Project(Corrected),
        Approximate is null ? null : axes.Project(Approximate),
        Truth.Contains(null)
            ? new double?[Truth.Length]
            : [.. axes.Project([.. Truth.Select(value => new[] { value.GetValueOrDefault() })]).Select(column => column[0])]);

    private static double[] Column(IReadOnlyList<double[]> samples, int j) => [.. samples.Select(sample => sample[j])];
}
