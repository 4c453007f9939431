using Wavemend.Inference.Summaries;

namespace Wavemend.Cli.Results.Plot;

/// <summary>One row and column of a corner plot: a parameter, or a principal axis.</summary>
/// <param name="Caption">Stands above its histogram.</param>
/// <param name="Layers">The samples of each posterior, in the order of drawing.</param>
internal sealed record Coordinate(string Label, string Caption, (Look Look, double[] Samples)[] Layers, double? Truth, AxisPiece[] Pieces)
{
    /// <param name="index">Which of the pair's coordinates.</param>
    public static Coordinate Of(PosteriorPair pair, int index, string label, string caption)
    {
        var (corrected, approximate, truth) = (pair.Corrected[index], pair.Approximate?[index], pair.Truth[index]);
        var window = Window.Around(corrected).Reaching(truth);
        return approximate is null
            ? new(label, caption, [(Look.Corrected, corrected)], truth, BrokenAxis.Showing(window, window))
            : new(label, caption, [(Look.Approximate, approximate), (Look.Corrected, corrected)], truth,
                BrokenAxis.Showing(window, Window.Around(approximate)));
    }

    /// <summary>Where the truth lies, as a fraction of the axis. Null if it is unknown or off the axis.</summary>
    public float? TruthPlace => Truth is { } truth ? Pieces.FirstOrDefault(piece => piece.Window.Contains(truth))?.Place(truth) : null;
}
