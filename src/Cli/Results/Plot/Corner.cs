using SkiaSharp;

namespace Wavemend.Cli.Results.Plot;

/// <summary>A triangle of panels: each coordinate's histogram on the diagonal, and each pair's contours below it.</summary>
internal sealed class Corner
{
    /// <summary>In pixels, like all sizes here.</summary>
    private const float TickText = 18, LabelText = 24, CaptionText = 18, Spacing = 12, CaptionHeight = 60;

    /// <summary>Panels share this width, but stay within these sizes.</summary>
    private const float GridWidth = 1380, SmallestPanel = 160, LargestPanel = 420, SmallestPiece = 53;

    private const string TruthNote = "truth off the axis";

    private readonly IReadOnlyList<Coordinate> coordinates;
    private readonly float stride, tickWidth;

    public Corner(IReadOnlyList<Coordinate> coordinates)
    {
        this.coordinates = coordinates;
        var smallest = Math.Max(SmallestPanel, SmallestPiece * coordinates.Max(coordinate => coordinate.Pieces.Length));
        stride = MathF.Round(Math.Clamp(GridWidth / coordinates.Count, smallest, LargestPanel));
        tickWidth = coordinates.SelectMany(one => one.Ticks()).Select(tick => Pen.Width(tick.Label, TickText)).DefaultIfEmpty().Max();
        Margin = MathF.Ceiling(tickWidth + LabelText + 3 * Spacing);
        var heading = coordinates[^1] is { Truth: not null, TruthPlace: null }
            ? $"{coordinates[^1].Label} {TruthNote}"
            : coordinates[^1].Label;
        var overhang = Math.Max(
            0, Math.Max(Pen.Width(coordinates[^1].Caption, CaptionText), Pen.Width(heading, CaptionText, bold: true)) - stride);
        Size = new(Margin + coordinates.Count * stride + overhang + Spacing, CaptionHeight + coordinates.Count * stride + Margin);
    }

    public SKSize Size { get; }

    /// <summary>The room for the labels at the left and at the bottom.</summary>
    public float Margin { get; }

    public void Draw(Pen pen)
    {
        foreach (var (row, y) in coordinates.Index())
        {
            foreach (var (column, x) in coordinates.Take(row).Index())
            {
                PanelAt(pen, row, column).DrawContours(x, y);
            }

            PanelAt(pen, row, row).DrawHistograms(y);
            Caption(pen, PanelAt(pen, row, row), y);
            LabelBelow(pen, PanelAt(pen, coordinates.Count - 1, row), y);
            if (row > 0)
            {
                LabelLeft(pen, PanelAt(pen, row, 0), y);
            }
        }
    }

    private Panel PanelAt(Pen pen, int row, int column) =>
        new(pen, SKRect.Create(Margin + column * stride + 0.5f, CaptionHeight + row * stride + 0.5f, stride - Spacing, stride - Spacing));

    /// <summary>A name that is wider than its panel goes on two smaller lines, broken at the underscore nearest to its middle.</summary>
    private void Label(Pen pen, Coordinate coordinate, SKPoint anchor, float degrees)
    {
        var (name, room) = (coordinate.Label, stride - Spacing);
        if (Pen.Width(name, LabelText) <= room)
        {
            pen.Text(name, anchor, LabelText, SKTextAlign.Center, degrees: degrees);
            return;
        }

        var cut = name.Index().Where(letter => letter.Item is '_' or ' ').Select(letter => letter.Index + 1)
            .DefaultIfEmpty(name.Length / 2).MinBy(index => Math.Abs(2 * index - name.Length));
        foreach (var (line, side) in new[] { (name[..cut], -1), (name[cut..], 1) })
        {
            var offset = degrees == 0 ? new SKPoint(0, side * TickText / 2) : new(side * TickText / 2, 0);
            pen.Text(Pen.Fit(line, TickText, room), anchor + offset, TickText, SKTextAlign.Center, degrees: degrees);
        }
    }

    /// <summary>The ticks whose labels keep clear of the one before.</summary>
    private IEnumerable<(float Place, string Label)> Labelled(Coordinate coordinate)
    {
        var last = float.NegativeInfinity;
        foreach (var tick in coordinate.Ticks().Where(tick => (tick.Place - last) * (stride - Spacing) >= 1.25f * TickText))
        {
            last = tick.Place;
            yield return tick;
        }
    }

    private static void Caption(Pen pen, Panel panel, Coordinate coordinate)
    {
        SKPoint Above(float lines) => panel.At(0, 1) - new SKPoint(0, Spacing + lines * CaptionText);

        pen.Text(coordinate.Label, Above(1.7f), CaptionText, SKTextAlign.Left, bold: true);
        pen.Text(coordinate.Caption, Above(0.3f), CaptionText, SKTextAlign.Left);
        if (coordinate is { Truth: not null, TruthPlace: null })
        {
            var place = Above(1.7f) + new SKPoint(Pen.Width(coordinate.Label, CaptionText, bold: true) + Spacing, 0);
            pen.Text(TruthNote, place, 0.8f * CaptionText, SKTextAlign.Left, Pen.Grey);
        }
    }

    private void LabelBelow(Pen pen, Panel panel, Coordinate coordinate)
    {
        foreach (var (place, label) in Labelled(coordinate))
        {
            pen.Text(label, panel.At(place, 0) + new SKPoint(0, Spacing), TickText, SKTextAlign.Right, degrees: -50);
        }

        Label(pen, coordinate, panel.At(0.5f, 0) + new SKPoint(0, tickWidth + LabelText + Spacing), degrees: 0);
    }

    private void LabelLeft(Pen pen, Panel panel, Coordinate coordinate)
    {
        foreach (var (place, label) in Labelled(coordinate))
        {
            pen.Text(label, panel.At(0, place) - new SKPoint(Spacing / 2, 0), TickText, SKTextAlign.Right);
        }

        var anchor = panel.At(0, 0.5f) - new SKPoint(tickWidth + LabelText + Spacing / 2, 0);
        Label(pen, coordinate, anchor, degrees: -90);
    }
}
