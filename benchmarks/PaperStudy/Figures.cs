using SkiaSharp;
using Wavemend.Cli.Results.Plot;
using Wavemend.Inference.Paper;
using Wavemend.Inference.Summaries;
using Wavemend.Numerics.Algebra;

namespace Wavemend.Benchmarks.PaperStudy;

/// <summary>The study's figures, in the style of a result's corner plot. Sizes are in pixels.</summary>
internal sealed class Figures(string folder)
{
    private const float Side = 380, Margin = 110, Text = 18;

    private static readonly SKColor Green = new(0x1a, 0x7f, 0x37), Blue = Look.Corrected.Colour;

    public void TrainingSets(TrainingRegion region, double[][] grid, double[][] hypercube)
    {
        Series[] Both(Func<double[], double[]> view) =>
            [new("truncated Latin hypercube", Blue, [.. hypercube.Select(view)]), new("grid", Green, [.. grid.Select(view)])];
        double[] Masses(double[] point) => (region.Parameters(point) - region.Centre)[..2];
        Save("paper-training-sets", 2, pen =>
        {
            Plot(pen, 0, "ξ₁", "ξ₂", Both(point => point[..2]), joined: false);
            Plot(pen, 1, "M less its true value", "mu less its true value", Both(Masses), joined: false);
        });
    }

    public void VarianceCourse(double[] onGrid, double[] onHypercube)
    {
        static double[][] Logs(double[] course) => [.. course.Select((value, step) => new[] { step, Math.Log10(value) })];
        Series[] both = [new("Latin hypercube", Blue, Logs(onHypercube)), new("grid", Green, Logs(onGrid))];
        Save("paper-variance", 1, pen => Plot(pen, 0, "training step", "log₁₀ of σ²/σ_f² at the truth", both, joined: true));
    }

    /// <summary>Posteriors along the accurate one's principal axes. The approximate one lies beyond a break in the axis.</summary>
    public void Posteriors(string name, double[][] accurate, (string Name, double[][] Samples)[] pair, double[][]? approximate)
    {
        var axes = PrincipalAxes.Of(accurate.Columns())!;
        (Look Look, double[][] Along)[] near =
        [
            (new(pair[0].Name, Green, Dashed: true), axes.Project(pair[0].Samples.Columns())),
            (new("accurate", Pen.Ink, Dashed: true), axes.Project(accurate.Columns())),
            (new(pair[1].Name, Blue, Dashed: false), axes.Project(pair[1].Samples.Columns())),
        ];
        var all = approximate is null ? near : [(Look.Approximate, axes.Project(approximate.Columns())), .. near];
        var coordinates = axes.Widths.Select((_, k) => new Coordinate(
            $"axis {k + 1}",
            "",
            [.. all.Select(layer => (layer.Look, layer.Along[k]))],
            Truth: null,
            BrokenAxis.Showing(
                near.Select(layer => Window.Around(layer.Along[k])).Aggregate((a, b) => a.Union(b)), Window.Around(all[0].Along[k])),
            [.. all.Select(layer => new[] { Window.Around(layer.Along[k]) })]));
        using var figure = CornerPlots.Figure("Principal axes, in σ of the accurate posterior", [.. coordinates]);
        Save(name, figure);
    }

    private static void Plot(Pen pen, int place, string across, string up, Series[] series, bool joined)
    {
        var box = SKRect.Create(Margin + place * (Side + Margin), 3 * Text, Side, Side);
        var panel = new Panel(pen, box);
        AxisPiece Axis(int index) => new(Window.Around([.. series.SelectMany(one => one.Points.Column(index))]), 0, 1);
        var (x, y) = (Axis(0), Axis(1));
        pen.Line(panel.At(0, 1), panel.At(0, 0), Pen.Grey);
        pen.Line(panel.At(0, 0), panel.At(1, 0), Pen.Grey);
        x.Ticks().ToList().ForEach(tick => pen.Text(tick.Label, panel.At(tick.Place, 0) + new SKPoint(0, Text), Text, SKTextAlign.Center));
        y.Ticks().ToList().ForEach(tick =>
            pen.Text(tick.Label, panel.At(0, tick.Place) - new SKPoint(Text / 2, 0), Text, SKTextAlign.Right));
        pen.Text(across, panel.At(0.5f, 0) + new SKPoint(0, 2.5f * Text), Text, SKTextAlign.Center);
        pen.Text(up, panel.At(0, 0.5f) - new SKPoint(Margin - 1.5f * Text, 0), Text, SKTextAlign.Center, degrees: -90);
        foreach (var (index, (name, colour, points)) in series.Index())
        {
            var side = index == 0 ? SKTextAlign.Left : SKTextAlign.Right;
            pen.Text(name, panel.At(index, 1) - new SKPoint(0, 1.5f * Text), Text, side, colour, bold: true);
            using var paint = new SKPaint { Color = colour, StrokeWidth = 3, StrokeCap = SKStrokeCap.Round, IsAntialias = joined };
            var places = Array.ConvertAll(points, point => panel.At(x.Place(point[0]), y.Place(point[1])));
            pen.Canvas.DrawPoints(joined ? SKPointMode.Polygon : SKPointMode.Points, places, paint);
        }
    }

    private void Save(string name, int plots, Action<Pen> draw)
    {
        using var picture = Picture.Draw(plots * (Side + Margin) + 2 * Text, Side + 7 * Text, draw);
        Save(name, picture);
    }

    private void Save(string name, SKImage picture) => File.WriteAllBytes(Path.Combine(folder, $"{name}.png"), Picture.Png(picture));

    private sealed record Series(string Name, SKColor Colour, double[][] Points);
}
