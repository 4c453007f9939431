using SkiaSharp;
using Wavemend.Inference.Summaries;

namespace Wavemend.Cli.Results.Plot;

/// <summary>One square of a corner plot. A break in either axis cuts it into tiles, each with a linear scale.</summary>
internal sealed class Panel(Pen pen, SKRect box)
{
    /// <summary>The shares of the samples that the contours enclose.</summary>
    public static readonly double[] Levels = [0.9, 0.5];

    private const float TickLength = 6;

    /// <summary>The height of a histogram's tallest bar, as a fraction of the panel.</summary>
    private const float PeakHeight = 0.9f;

    /// <summary>A histogram has twice the cube root of the samples' number in bins (Rice's rule), but never more than this.</summary>
    private const int MostBins = 36;

    public SKPoint At(float x, float y) => new(box.Left + x * box.Width, box.Bottom - y * box.Height);

    /// <summary>Each posterior's histogram, scaled to its own peak.</summary>
    public void DrawHistograms(Coordinate x)
    {
        var outlines = x.Layers.Select(layer => (layer.Look, Histogram(layer.Samples))).ToList();
        foreach (var piece in x.Pieces)
        {
            foreach (var (look, outline) in outlines)
            {
                Draw([outline], look, piece, new AxisPiece(new(0, 1 / PeakHeight), 0, 1), Tile(piece, null));
            }

            Frame(piece, null);
        }

        if (x.TruthPlace is { } truth)
        {
            pen.Line(At(truth, 0), At(truth, 1), Look.Truth.Colour);
        }
    }

    /// <summary>Each posterior's credible regions.</summary>
    public void DrawContours(Coordinate x, Coordinate y)
    {
        var tiles = x.Pieces.SelectMany(_ => y.Pieces, (across, up) => (Across: across, Up: up)).ToList();
        foreach (var ((look, xs), (_, ys)) in x.Layers.Zip(y.Layers))
        {
            var density = new JointDensity(xs, ys);
            foreach (var region in Levels.Select(level => density.Region(level).ToList()))
            {
                foreach (var (across, up) in tiles)
                {
                    // Smoothing would carry a contour past a prior's edge, where there is no sample.
                    var sampled = Between(At(across.Place(xs.Min()), up.Place(ys.Min())), At(across.Place(xs.Max()), up.Place(ys.Max())));
                    Draw(region, look, across, up, SKRect.Intersect(Tile(across, up), sampled));
                }
            }
        }

        tiles.ForEach(tile => Frame(tile.Across, tile.Up));
        DrawTruth(x.TruthPlace, y.TruthPlace);
    }

    private static (double X, double Y)[] Histogram(double[] samples)
    {
        var window = Window.Around(samples);
        var shown = Array.FindAll(samples, window.Contains);
        var (low, high) = (shown.Min(), shown.Max());
        var counts = new double[Math.Min(MostBins, (int)(2 * Math.Cbrt(samples.Length)))];
        foreach (var sample in shown)
        {
            counts[Math.Min((int)((sample - low) / (high - low) * counts.Length), counts.Length - 1)]++;
        }

        (double, double) Corner(int edge, double count) => (low + (high - low) * edge / counts.Length, count / counts.Max());
        return [(low, 0), .. counts.SelectMany((count, bin) => new[] { Corner(bin, count), Corner(bin + 1, count) }), (high, 0)];
    }

    private static SKRect Between(SKPoint lowerLeft, SKPoint upperRight) => new(lowerLeft.X, upperRight.Y, upperRight.X, lowerLeft.Y);

    private SKRect Tile(AxisPiece across, AxisPiece? up) => Between(At(across.Start, up?.Start ?? 0), At(across.End, up?.End ?? 1));

    private void Draw(IEnumerable<(double X, double Y)[]> outlines, Look look, AxisPiece across, AxisPiece up, SKRect clip)
    {
        using var path = new SKPath { FillType = SKPathFillType.EvenOdd };
        foreach (var outline in outlines)
        {
            path.AddPoly(Array.ConvertAll(outline, point => At(across.Place(point.X), up.Place(point.Y))));
        }

        using var restore = new SKAutoCanvasRestore(pen.Canvas);
        pen.Canvas.ClipRect(clip);
        pen.Shape(path, look);
    }

    /// <summary>Draws the tile's share of the panel's border. The sides at a break stay open, and a slash marks their ends.</summary>
    private void Frame(AxisPiece across, AxisPiece? up)
    {
        var (bottom, top) = (up?.Start ?? 0, up?.End ?? 1);
        foreach (var y in new[] { bottom, top }.Where(IsBorder))
        {
            Border(across, place => At(place, y), new(0, y == 0 ? -TickLength : 0), ticked: true);
        }

        foreach (var x in new[] { across.Start, across.End }.Where(IsBorder))
        {
            Border(up ?? new(new(0, 1), 0, 1), place => At(x, place), new(x == 0 ? TickLength : 0, 0), ticked: up is not null);
        }
    }

    private static bool IsBorder(float place) => place is < 0.01f or > 0.99f;

    private void Border(AxisPiece piece, Func<float, SKPoint> at, SKPoint tick, bool ticked)
    {
        pen.Line(at(piece.Start), at(piece.End), Pen.Grey);
        var slash = new SKPoint(TickLength / 2, -TickLength / 2);
        foreach (var end in new[] { piece.Start, piece.End }.Where(end => !IsBorder(end)))
        {
            pen.Line(at(end) - slash, at(end) + slash, Pen.Ink);
        }

        foreach (var (place, _) in ticked ? piece.Ticks() : [])
        {
            pen.Line(at(place), at(place) + tick, Pen.Grey);
        }
    }

    private void DrawTruth(float? x, float? y)
    {
        var faint = Look.Truth.Colour.WithAlpha(110);
        if (x is { } across)
        {
            pen.Line(At(across, 0), At(across, 1), faint);
        }

        if (y is { } up)
        {
            pen.Line(At(0, up), At(1, up), faint);
        }

        if (x is not null && y is not null)
        {
            pen.Dot(At(x.Value, y.Value), Look.Truth.Colour);
        }
    }
}
