using SkiaSharp;

namespace Wavemend.Cli.Results.Plot;

/// <summary>A triangle of panels: each coordinate's histogram on the diagonal, and each pair's contours below it.</summary>
internal sealed class Corner
{
    /// <summary>In pixels, like all sizes here.</summary>
    private const float TickText = 18, LabelText = 24, CaptionText = 18, Spacing = 12, CaptionHeight = 60;

    /// <summary>Panels share this width, but stay within these sizes.</summary>
    private const float GridWidth = 1380, SmallestPanel = 160, LargestPanel = 420, SmallestPiece = 53;

    private readonly IReadOnlyList<Coordinate> coordinates;
    private readonly float stride, tickWidth;

    public Corner(IReadOnlyList<Coordinate> coordinates)
    {
        this.coordinates = coordinates;
        var smallest = Math.Max(SmallestPanel, SmallestPiece * coordinates.Max(coordinate => coordinate.Pieces.Length));
        stride = MathF.Round(Math.Clamp(GridWidth / coordinates.Count, smallest, LargestPanel));
        tickWidth = coordinates.SelectMany(one => one.Ticks()).Select(tick => Pen.Width(tick.Label, TickText)).DefaultIfEmpty().Max();
        Margin = MathF.Ceiling(tickWidth + LabelText + 3 * Spacing);
        var overhang = Math.Max(0, Pen.Width(coordinates[^1].Caption, CaptionText) - stride);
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

    private string Label(Coordinate coordinate) => Pen.Fit(coordinate.Label, LabelText, stride - Spacing);

    private static void Caption(Pen pen, Panel panel, Coordinate coordinate)
    {
        SKPoint Above(float lines) => panel.At(0, 1) - new SKPoint(0, Spacing + lines * CaptionText);

        pen.Text(coordinate.Label, Above(1.7f), CaptionText, SKTextAlign.Left, bold: true);
        pen.Text(coordinate.Caption, Above(0.3f), CaptionText, SKTextAlign.Left);
        if (coordinate is { Truth: not null, TruthPlace: null })
        {
            pen.Text("truth off the axis", panel.At(0.5f, 1) + new SKPoint(0, Spacing), 0.8f * CaptionText, SKTextAlign.Center);
        }
    }

    private void LabelBelow(Pen pen, Panel panel, Coordinate coordinate)
    {
        foreach (var (place, label) in coordinate.Ticks())
        {
            pen.Text(label, panel.At(place, 0) + new SKPoint(0, Spacing), TickText, SKTextAlign.Right, degrees: -50);
        }

        pen.Text(Label(coordinate), panel.At(0.5f, 0) + new SKPoint(0, tickWidth + LabelText + Spacing), LabelText, SKTextAlign.Center);
    }

    private void LabelLeft(Pen pen, Panel panel, Coordinate coordinate)
    {
        foreach (var (place, label) in coordinate.Ticks())
        {
            pen.Text(label, panel.At(0, place) - new SKPoint(Spacing / 2, 0), TickText, SKTextAlign.Right);
        }

        var anchor = panel.At(0, 0.5f) - new SKPoint(tickWidth + LabelText + Spacing / 2, 0);
        pen.Text(Label(coordinate), anchor, LabelText, SKTextAlign.Center, degrees: -90);
    }
}
