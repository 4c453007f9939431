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
    private const float PeakHeight = 0.9f, TailHeight = 0.35f;

    private const float ShareText = 16;

    /// <summary>A part of a layer is drawn if it has at least this share of the layer's samples.</summary>
    private const double LeastPart = 0.01;

    /// <summary>A tail is drawn on the pieces of an axis that are at least this share of its length.</summary>
    private const double LeastPiece = 0.1;

    /// <summary>Samples that fill fewer pixels than this each way are drawn as a dot.</summary>
    private const float SmallestShape = 6;

    /// <summary>A histogram has twice the cube root of the samples' number in bins (Rice's rule), but never more than this.</summary>
    private const int MostBins = 36;

    public SKPoint At(float x, float y) => new(box.Left + x * box.Width, box.Bottom - y * box.Height);

    /// <summary>Each layer's histogram, scaled to its own peak. A tail has a scale of its own, and is labelled with its share.</summary>
    public void DrawHistograms(Coordinate x)
    {
        foreach (var ((look, samples), parts) in x.Layers.Zip(x.Parts))
        {
            if (look.IsMark)
            {
                DrawMark(look, x.Place(samples[0]), TailHeight);
                continue;
            }

            foreach (var part in parts)
            {
                var shown = Array.FindAll(samples, part.Contains);
                var isTail = parts.Any(other => other.Length < part.Length);
                var outline = Histogram(shown);
                foreach (var piece in x.Pieces.Where(piece => !isTail || Suits(piece, part.Length)))
                {
                    Draw([outline], look, piece, new(new(0, 1 / (isTail ? TailHeight : PeakHeight)), 0, 1), Tile(piece, null));
                }

                if (isTail && x.Place(part.Middle) is { } place)
                {
                    var at = At(place, TailHeight) - new SKPoint(0, (look.Dashed ? 2.2f : 1) * ShareText);
                    pen.Text(Digits.Share((double)shown.Length / samples.Length), at, ShareText, SKTextAlign.Center, look.Colour);
                }
            }
        }

        Array.ForEach(x.Pieces, piece => Frame(piece, null));
        if (x.TruthPlace is { } truth)
        {
            pen.Line(At(truth, 0), At(truth, 1), Look.Truth.Colour);
        }
    }

    /// <summary>Each layer's credible regions. A core and a tail have their own.</summary>
    public void DrawContours(Coordinate x, Coordinate y)
    {
        var tiles = x.Pieces.SelectMany(_ => y.Pieces, (across, up) => (Across: across, Up: up)).ToList();
        foreach (var (k, (look, xs)) in x.Layers.Index())
        {
            var ys = y.Layers[k].Samples;
            if (look.IsMark)
            {
                DrawMark(look, x.Place(xs[0]), y.Place(ys[0]));
                continue;
            }

            var parts = Parted(xs, x.Parts[k], ys, y.Parts[k]);
            var fewest = parts.Count == 1 ? 1 : Math.Max(Layer.FewestSamples, LeastPart * xs.Length);
            foreach (var (across, up) in parts.Where(part => part.Xs.Length >= fewest))
            {
                var (width, height) = (across.Max() - across.Min(), up.Max() - up.Min());
                var own = tiles.FindAll(tile => parts.Count == 1 || (Suits(tile.Across, width) && Suits(tile.Up, height)));
                DrawRegions(look, across, up, own);
            }
        }

        tiles.ForEach(tile => Frame(tile.Across, tile.Up));
        DrawTruth(x.TruthPlace, y.TruthPlace);
    }

    /// <summary>The samples in each pair of parts that holds any.</summary>
    private static List<(double[] Xs, double[] Ys)> Parted(double[] xs, Window[] xParts, double[] ys, Window[] yParts) =>
        xParts.Length == 1 && yParts.Length == 1
            ? [(xs, ys)]
            : [.. Enumerable.Range(0, xs.Length).GroupBy(i => (PartOf(xParts, xs[i]), PartOf(yParts, ys[i])))
                .Select(part => (part.Select(i => xs[i]).ToArray(), part.Select(i => ys[i]).ToArray()))];

    /// <summary>Where there is a core, a stray sample belongs to no part.</summary>
    private static int PartOf(Window[] parts, double value) =>
        parts.Length == 1 ? 0 : Array.FindIndex(parts, part => part.Contains(value));

    /// <summary>The end of a tail would fill the piece that shows its core, at a scale that is not the core's.</summary>
    private static bool Suits(AxisPiece piece, double length) => piece.Window.Length > LeastPiece * length;

    private void DrawRegions(Look look, double[] xs, double[] ys, List<(AxisPiece Across, AxisPiece Up)> tiles)
    {
        var density = new JointDensity(xs, ys);
        var (left, right, bottom, top) = (xs.Min(), xs.Max(), ys.Min(), ys.Max());
        var regions = Array.ConvertAll(Levels, level => density.Region(level).ToList());
        foreach (var (across, up) in tiles)
        {
            // Smoothing would carry a contour past a prior's edge, where there is no sample.
            var sampled = Between(At(across.Place(left), up.Place(bottom)), At(across.Place(right), up.Place(top)));
            if (Math.Max(sampled.Width, sampled.Height) < SmallestShape && Tile(across, up).Contains(sampled))
            {
                pen.Dot(new(sampled.MidX, sampled.MidY), look.Colour);
            }

            sampled.Inflate(sampled.Width < 1 ? 1 : 0, sampled.Height < 1 ? 1 : 0);
            Array.ForEach(regions, region => Draw(region, look, across, up, SKRect.Intersect(Tile(across, up), sampled)));
        }
    }

    private void DrawMark(Look look, float? x, float? y)
    {
        if (x is { } across && y is { } up)
        {
            pen.Cross(At(across, up), look.Colour);
        }
    }

    private static (double X, double Y)[] Histogram(double[] shown)
    {
        var (low, high) = (shown.Min(), shown.Max());
        var counts = new double[Math.Min(MostBins, (int)(2 * Math.Cbrt(shown.Length)))];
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
        if (clip.IsEmpty)
        {
            return;
        }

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
