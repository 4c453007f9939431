using MathNet.Numerics.Distributions;
using SkiaSharp;
using Wavemend.Cli.Results.Plot;
using Wavemend.Cli.Terminal;
using Wavemend.Inference.Calibration;
using Wavemend.Numerics.Algebra;

namespace Wavemend.Cli.Calibration;

/// <summary>The probability–probability plots of a calibration: before and after the correction, in both coordinate systems.</summary>
internal static class ProbabilityPlot
{
    private const float Side = 420, Left = 90, Top = 60, Bottom = 80, LegendWidth = 190, Text = 20;

    /// <summary>The grey band holds this share of uniform ranks at each point.</summary>
    private const double BandShare = 0.99;

    private const int BandPoints = 100;

    /// <summary>Null if no source was trusted.</summary>
    public static byte[]? Draw(CalibrationSummary summary)
    {
        if (summary.Corrected is null)
        {
            return null;
        }

        const float Column = Left + Side, Row = Top + Side + Bottom;
        (string Name, TruthRanks[] Ranks, PosteriorTests? Tests)[] kinds =
        [
            ("approximate", summary.Ranks(s => s.Approximate), summary.Approximate),
            ("corrected", summary.Ranks(s => s.Corrected), summary.Corrected),
        ];
        (string Name, Func<TruthRanks, double[]> Of, Func<PosteriorTests, Uniformity> Test, string[] Labels)[] systems =
        [
            ("parameters", ranks => ranks.Parameters, tests => tests.Parameters, [.. summary.Parameters.Select(PlainText.Line)]),
            ("principal axes", ranks => ranks.Axes, tests => tests.Axes, [.. summary.Parameters.Select((_, k) => $"axis {k + 1}")]),
        ];
        using var image = Picture.Draw(2 * Column + LegendWidth, 2 * Row, pen =>
        {
            foreach (var (row, system) in systems.Index())
            {
                foreach (var (column, kind) in kinds.Index().Where(kind => kind.Item.Ranks.Length > 0))
                {
                    var area = SKRect.Create(Left + column * Column, Top + row * Row, Side, Side);
                    var title = $"{kind.Name}, {system.Name}: p = {system.Test(kind.Tests!).Combined:G2}";
                    Panel(pen, area, title, kind.Ranks.Select(system.Of).ToArray().Columns());
                }

                foreach (var (k, label) in system.Labels.Index())
                {
                    var at = new SKPoint(
                        2 * Column + Text, Top + row * Row + (k + 0.5f) * Math.Min(1.5f * Text, Side / system.Labels.Length));
                    pen.Text(
                        Pen.Fit(label, Text, LegendWidth - 2 * Text, bold: true),
                        at,
                        Text,
                        SKTextAlign.Left,
                        Colour(k, system.Labels.Length),
                        bold: true);
                }
            }
        });
        return Picture.Png(image);
    }

    private static SKColor Colour(int index, int count) => SKColor.FromHsl(360f * index / count, 70, index % 2 == 0 ? 45 : 32);

    private static void Panel(Pen pen, SKRect area, string title, double[][] sets)
    {
        SKPoint At(double x, double y) => new(area.Left + (float)x * Side, area.Bottom - (float)y * Side);
        void Curve(SKPoint[] points, SKColor colour) =>
            Array.ForEach([.. points.Zip(points[1..])], pair => pen.Line(pair.First, pair.Second, colour));

        var count = sets[0].Length;
        using var band = new SKPath();
        double[] levels = [.. Enumerable.Range(0, BandPoints + 1).Select(i => (double)i / BandPoints)];
        SKPoint Edge(double x, double tail) =>
            At(x, Enumerable.Range(0, count).Count(k => Binomial.CDF(x, count, k) < tail) / (double)count);
        band.AddPoly(
            [.. levels.Select(x => Edge(x, (1 - BandShare) / 2)), .. Enumerable.Reverse(levels).Select(x => Edge(x, (1 + BandShare) / 2))]);
        pen.Shape(band, new Look("uniform", SKColors.Silver, Dashed: false));

        foreach (var (k, ranks) in sets.Index())
        {
            var steps = ranks.Order().SelectMany((rank, i) => new[] { At(rank, (double)i / count), At(rank, (i + 1.0) / count) });
            Curve([At(0, 0), .. steps, At(1, 1)], Colour(k, sets.Length));
        }

        Curve([At(0, 0), At(1, 0), At(1, 1), At(0, 1), At(0, 0)], Pen.Grey);
        foreach (var tick in (double[])[0, 0.5, 1])
        {
            pen.Text($"{tick}", At(tick, 0) + new SKPoint(0, Text), Text, SKTextAlign.Center);
            pen.Text($"{tick}", At(0, tick) - new SKPoint(Text / 2, 0), Text, SKTextAlign.Right);
        }

        pen.Text(title, At(0, 1) - new SKPoint(0, Text), Text, SKTextAlign.Left, bold: true);
        pen.Text("share of the posterior below the truth", At(0.5, 0) + new SKPoint(0, 2.5f * Text), Text, SKTextAlign.Center);
        pen.Text($"share of {count} sources", At(0, 0.5) - new SKPoint(3 * Text, 0), Text, SKTextAlign.Center, degrees: -90);
    }
}
