using SkiaSharp;
using Wavemend.Cli.Terminal;
using Wavemend.Contracts.Results;
using Wavemend.Inference.Jobs;
using Wavemend.Inference.Summaries;

namespace Wavemend.Cli.Results.Plot;

/// <summary>A row for each peak: its weight under both models, and each parameter's histograms at the peak's own scale.</summary>
internal static class PeakRows
{
    /// <summary>In pixels, like all sizes here.</summary>
    private const float TitleText = 30, NameText = 24, SmallText = 18, Line = 27, Border = 24, Spacing = 12;
    private const float FactsWidth = 350, BarWidth = 130, BarHeight = 16, Stride = 280, PanelHeight = 96, RowHeight = 200;
    private const float LeastWidth = 800;

    /// <summary>Twice as many would make a picture that no one could survey. The report's table has the rest.</summary>
    private const int MostRows = 16;

    public static SKImage Figure(JobResult result, IReadOnlyList<PeakLayers> peaks)
    {
        const float Top = 2 * Border + Spacing;
        var width = Math.Max(LeastWidth, Border + FactsWidth + result.Parameters.Count * Stride);
        return Picture.Draw(width, Top + Math.Min(MostRows, peaks.Count) * RowHeight, pen =>
        {
            var title = peaks.Count > MostRows ? $"The {MostRows} heaviest peaks, each" : "Each peak";
            pen.Text($"{title} at its own scale", new(Border, Border), TitleText, SKTextAlign.Left, bold: true);
            pen.Canvas.Translate(Border, Top);
            foreach (var peak in peaks.Take(MostRows))
            {
                Facts(pen, peak);
                Histograms(pen, result, peak);
                pen.Canvas.Translate(0, RowHeight);
            }
        });
    }

    private static void Facts(Pen pen, PeakLayers row)
    {
        var (peak, look) = (row.Peak, Look.OfPeak(row.Index));
        var name = peak.Status == PeakStatus.Corrected ? look.Name : $"{look.Name}, {Wording.Name(peak.Status)}";
        pen.Text(name, new(0, Spacing), NameText, SKTextAlign.Left, look.Colour, bold: true);
        Bar(pen, 2 * Line, look with { Name = Look.Corrected.Name }, peak.Weight, Wording.Weight(peak));
        Bar(pen, 3 * Line, Look.Approximate, peak.ApproximateWeight, Digits.Share(peak.ApproximateWeight));
        var calls = Wording.Count(peak.AccurateCalls, "accurate call");
        var facts = peak.BiasSigma is { } bias ? $"{calls}, shift {Digits.Sigmas(bias)}" : calls;
        pen.Text(facts, new(0, 4 * Line + Spacing / 2), SmallText, SKTextAlign.Left, Pen.Grey);
    }

    private static void Bar(Pen pen, float y, Look look, double weight, string text)
    {
        var left = Pen.Width(Look.Approximate.Name, SmallText) + Spacing;
        using var bar = new SKPath();
        bar.AddRect(SKRect.Create(left, y - BarHeight / 2, (float)(weight * BarWidth), BarHeight));
        pen.Text(look.Name, new(0, y), SmallText, SKTextAlign.Left);
        pen.Shape(bar, look);
        pen.Text(text, new(left + (float)(weight * BarWidth) + Spacing, y), SmallText, SKTextAlign.Left, bold: true);
    }

    private static void Histograms(Pen pen, JobResult result, PeakLayers row)
    {
        foreach (var (j, (name, parameter)) in result.Parameters.Index())
        {
            var left = FactsWidth + j * Stride;
            var first = row.Layers[^1].Columns[j][0];
            var caption = row.Peak.Parameters?[name] is { } own ? Digits.Interval(own, own.Sigma) : "";
            var label = Pen.Fit(PlainText.Line(name), SmallText, Stride - Border, bold: true);
            pen.Text(label, new(left, Spacing), SmallText, SKTextAlign.Left, bold: true);
            if (!row.HasShape)
            {
                pen.Text($"near {Digits.Place(first, result, name)}", new(left, Spacing + Line), SmallText, SKTextAlign.Left);
                continue;
            }

            var truth = parameter.Truth is { } known ? Unwrapping.Nearest(parameter.Prior, known, first) : (double?)null;
            var coordinate = Coordinate.Of(row.Layers, j, truth, name, caption);
            var panel = new Panel(pen, SKRect.Create(left + 0.5f, 2 * Line + 0.5f, Stride - Border, PanelHeight));
            pen.Text(caption, new(left, Spacing + Line), SmallText, SKTextAlign.Left);
            panel.DrawHistograms(coordinate);
            Ticks(pen, panel, coordinate);
        }
    }

    /// <summary>Level labels, with each one left out that would run into the one before it or out of its column.</summary>
    private static void Ticks(Pen pen, Panel panel, Coordinate coordinate)
    {
        const float Size = 0.85f * SmallText;
        var free = panel.At(0, 0).X - Spacing;
        foreach (var (place, label) in coordinate.Ticks())
        {
            var (at, half) = (panel.At(place, 0), Pen.Width(label, Size) / 2);
            if (at.X - half >= free && at.X + half < panel.At(1, 0).X + Spacing)
            {
                pen.Text(label, at + new SKPoint(0, Spacing), Size, SKTextAlign.Center);
                free = at.X + half + Spacing / 2;
            }
        }
    }
}
