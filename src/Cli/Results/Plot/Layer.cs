using Wavemend.Inference.Summaries;

namespace Wavemend.Cli.Results.Plot;

/// <summary>Samples that are drawn in one look, with a column for each coordinate.</summary>
internal sealed record Layer(Look Look, double[][] Columns)
{
    /// <summary>Fewer samples than this have no shape.</summary>
    public const int FewestSamples = 20;

    public static Layer Mark(Look look, IEnumerable<double> point) =>
        new(look with { IsMark = true }, [.. point.Select(value => new[] { value })]);

    /// <summary>Both posteriors whole.</summary>
    public static Layer[] Of(PosteriorPair pair) => pair.Approximate is null
        ? [new(Look.Corrected, pair.Corrected)]
        : [new(Look.Approximate, pair.Approximate), new(Look.Corrected, pair.Corrected)];
}
