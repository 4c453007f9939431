using SkiaSharp;
using Wavemend.Contracts.Results;
using Wavemend.Inference.Jobs;

namespace Wavemend.Cli.Results.Plot;

/// <summary>The whitened data, the best fit and the residual over time and frequency, under a strip that shows the gaps.</summary>
internal static class FitPlot
{
    private const float Left = 100, PanelWidth = 1000, PanelHeight = 220, Spacing = 36, StripHeight = 14, Top = 36, TextSize = 15;
    private const int Ticks = 4;

    private static readonly SKColor GapColour = new(0xe0, 0xa0, 0x30), Loudest = new(0x08, 0x30, 0x6b);

    public static byte[] Png(FitMap map, DataRecord? data)
    {
        var (start, duration) = (data?.FirstSampleS ?? map.TimeS[0], data?.DurationS ?? map.TimeS[1] - map.TimeS[0]);
        float X(double seconds) => Left + PanelWidth * (float)Math.Clamp((seconds - start) / duration, 0, 1);

        // The data and the residual share one scale, on which noise is pale. A long signal may be far below the noise in every tile.
        var most = Math.Max(4, FitMap.Decode(map.Data.Max()));
        (string Name, byte[] Levels, double Most)[] panels =
            [("data", map.Data, most), ("best fit", map.Fit, FitMap.Decode(map.Fit.Max())), ("residual", map.Residual, most)];
        var bottom = Top + StripHeight + panels.Length * (PanelHeight + Spacing);
        using var image = Picture.Draw(Left + PanelWidth + 50, bottom + 60, pen =>
        {
            using var paint = new SKPaint { Color = GapColour };
            var gaps = data?.Gaps?.SelectMany(channels => channels.StartAndDurationS).ToList() ?? [];
            pen.Text(gaps.Count > 0 ? "gaps" : "no gaps", new(Left, Top - TextSize), TextSize, SKTextAlign.Left, bold: true);
            gaps.ForEach(gap => pen.Canvas.DrawRect(X(gap[0]), Top, Math.Max(1, X(gap[0] + gap[1]) - X(gap[0])), StripHeight, paint));
            foreach (var (i, (name, levels, darkest)) in panels.Index())
            {
                var top = Top + StripHeight + Spacing + i * (PanelHeight + Spacing);
                var title = $"{name}: darkest at {Digits.Rough(darkest)} times the noise's power";
                pen.Text(title, new(Left, top - TextSize), TextSize, SKTextAlign.Left, bold: true);
                DrawTiles(pen, map, levels, darkest, top, X);
                DrawFrequencies(pen, map, top);
            }

            for (var tick = 0; tick <= Ticks; tick++)
            {
                var at = new SKPoint(Left + PanelWidth * tick / Ticks, bottom + TextSize);
                pen.Text(Digits.Rough(duration * tick / Ticks), at, TextSize, SKTextAlign.Center);
            }

            pen.Text("seconds from the data's start", new(Left + PanelWidth / 2, bottom + 40), TextSize, SKTextAlign.Center);
        });
        return Picture.Png(image);
    }

    private static void DrawTiles(Pen pen, FitMap map, byte[] levels, double darkest, float top, Func<double, float> x)
    {
        using var paint = new SKPaint();
        float Edge(int column) => x(map.TimeS[0] + (map.TimeS[1] - map.TimeS[0]) * column / map.Columns);
        foreach (var (i, level) in levels.Index())
        {
            var (row, column) = Math.DivRem(i, map.Columns);
            var depth = (float)(Math.Log(1 + FitMap.Decode(level)) / Math.Log(1 + darkest));
            byte Mixed(byte part) => (byte)(255 + Math.Min(1, depth) * (part - 255));
            paint.Color = level == 0 ? GapColour : new(Mixed(Loudest.Red), Mixed(Loudest.Green), Mixed(Loudest.Blue));
            float Y(int edge) => top + PanelHeight * (map.Rows - edge) / map.Rows;
            pen.Canvas.DrawRect(new SKRect(Edge(column), Y(row + 1), Edge(column + 1), Y(row)), paint);
        }
    }

    private static void DrawFrequencies(Pen pen, FitMap map, float top)
    {
        pen.Line(new(Left, top), new(Left, top + PanelHeight), Pen.Grey);
        pen.Line(new(Left, top + PanelHeight), new(Left + PanelWidth, top + PanelHeight), Pen.Grey);
        pen.Text("Hz", new(TextSize, top + PanelHeight / 2), TextSize, SKTextAlign.Center, degrees: -90);
        for (var tick = 0; tick <= Ticks; tick++)
        {
            var hz = map.BandHz[0] + (map.BandHz[1] - map.BandHz[0]) * tick / Ticks;
            pen.Text($"{hz:G3}", new(Left - 8, top + PanelHeight * (Ticks - tick) / Ticks), TextSize, SKTextAlign.Right);
        }
    }
}
