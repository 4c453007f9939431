using SkiaSharp;

namespace Wavemend.Cli.Results.Plot;

/// <summary>The key of a corner plot, in as many lines as it needs. Sizes are in pixels.</summary>
internal sealed class Legend
{
    private const float Text = 22, LineHeight = 40, SwatchWidth = 32, Spacing = 24;

    /// <summary>Each look with its place. A null look is the note on the contours.</summary>
    private readonly List<(Look? Look, string Name, SKPoint At)> entries = [];

    public Legend(IReadOnlyList<Coordinate> coordinates, float width)
    {
        var at = SKPoint.Empty;
        void Add(Look? look, string name)
        {
            var length = (look is null ? 0 : LineHeight) + Pen.Width(name, Text);
            at = at.X + length > width ? new(0, at.Y + LineHeight) : at;
            entries.Add((look, name, at));
            at.X += length + Spacing;
        }

        foreach (var look in coordinates[0].Layers.Select(layer => layer.Look).Distinct())
        {
            Add(look, look.Name);
        }

        if (coordinates.Any(coordinate => coordinate.Truth is not null))
        {
            Add(Look.Truth, Look.Truth.Name);
        }

        if (coordinates.Count > 1)
        {
            var levels = string.Join(" and ", Panel.Levels.Order().Select(level => $"{100 * level}%"));
            var hasTail = coordinates.Any(coordinate => coordinate.Parts.Any(parts => parts.Length > 1));
            Add(null, hasTail ? $"{levels} regions, of core and tail apart" : $"{levels} regions");
        }

        Height = at.Y + LineHeight;
    }

    public float Height { get; }

    public void Draw(Pen pen, SKPoint origin)
    {
        foreach (var (look, name, at) in entries)
        {
            if (look is null)
            {
                pen.Text(name, origin + at, Text, SKTextAlign.Left, Pen.Grey);
                continue;
            }

            Swatch(pen, look, origin + at);
            pen.Text(name, origin + at + new SKPoint(LineHeight, 0), Text, SKTextAlign.Left);
        }
    }

    private static void Swatch(Pen pen, Look look, SKPoint at)
    {
        var middle = at + new SKPoint(SwatchWidth / 2, 0);
        if (look == Look.Truth)
        {
            pen.Line(at, at + new SKPoint(SwatchWidth, 0), look.Colour);
            pen.Dot(middle, look.Colour);
        }
        else if (look.IsMark)
        {
            pen.Cross(middle, look.Colour);
        }
        else
        {
            using var oval = new SKPath();
            oval.AddOval(SKRect.Create(at.X, at.Y - Text / 2, SwatchWidth, Text));
            pen.Shape(oval, look);
        }
    }
}
