namespace Wavemend.Cli.Results.Plot;

/// <summary>One row and column of a corner plot: a parameter, or a principal axis.</summary>
/// <param name="Caption">Stands above its histogram.</param>
/// <param name="Layers">The samples of each posterior, or of each of its peaks, in the order of drawing.</param>
/// <param name="Parts">For each layer, the windows within which it is drawn to a scale of their own.</param>
internal sealed record Coordinate(
    string Label, string Caption, (Look Look, double[] Samples)[] Layers, double? Truth, AxisPiece[] Pieces, Window[][] Parts)
{
    /// <summary>Where the truth lies, as a fraction of the axis. Null if it is unknown or off the axis.</summary>
    public float? TruthPlace => Truth is { } truth ? Place(truth) : null;

    /// <param name="index">Which of the layers' columns.</param>
    public static Coordinate Of(IReadOnlyList<Layer> layers, int index, double? truth, string label, string caption)
    {
        var parts = layers.Select(layer => CoreAndTails.Of(layer.Columns[index])).ToArray();
        var sampled = layers.Zip(parts).Where(layer => !layer.First.Look.IsMark)
            .SelectMany(layer => layer.Second.Select(window => layer.First.Look.Dashed ? window : window.Reaching(truth))).ToList();

        // A mark has no width of its own, so it gets that of the narrowest posterior.
        var reach = sampled.Min(window => window.Length) / 2;
        var marked = layers.Where(layer => layer.Look.IsMark).Select(layer => layer.Columns[index][0])
            .Select(value => new Window(value - reach, value + reach));
        var pieces = BrokenAxis.Showing([.. sampled, .. marked]);
        return new(label, caption, [.. layers.Select(layer => (layer.Look, layer.Columns[index]))], truth, pieces, parts);
    }

    /// <summary>Where a value lies, as a fraction of the axis. Null if it is off the axis.</summary>
    public float? Place(double value) => Pieces.FirstOrDefault(piece => piece.Window.Contains(value))?.Place(value);

    public IEnumerable<(float Place, string Label)> Ticks() => Pieces.SelectMany(piece => piece.Ticks());
}
