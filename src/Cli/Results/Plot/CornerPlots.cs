using SkiaSharp;
using Wavemend.Cli.Terminal;
using Wavemend.Contracts.Results;
using Wavemend.Inference.Summaries;
using Wavemend.Numerics;

namespace Wavemend.Cli.Results.Plot;

/// <summary>A result's two corner plots as PNG files.</summary>
/// <param name="Both">The two side by side, under the candidate's id and the verdict.</param>
/// <param name="Axes">Null if the posterior has no principal axes, or only one.</param>
internal sealed record CornerPlots(byte[] Both, byte[] Parameters, byte[]? Axes)
{
    private const float TitleText = 30, LegendText = 22, LineHeight = 40, Border = 24;

    /// <summary>The least width that holds a title and a legend.</summary>
    private const float LeastWidth = 740;

    private static readonly SKColor Warning = new(0xb4, 0x23, 0x18);

    public static CornerPlots Draw(JobResult result, PosteriorPair pair)
    {
        var parameters = result.Parameters.Select((entry, j) => Coordinate.Of(pair, j, PlainText.Line(entry.Key), Caption(entry.Value)));
        using var left = Figure("Parameters, with medians and 90% intervals", [.. parameters]);
        using var right = AxesFigure(result, pair);
        var width = left.Width + (right?.Width ?? 0);
        using var both = Picture.Draw(width, Math.Max(left.Height, right?.Height ?? 0) + LineHeight + Border, pen =>
        {
            Heading(pen, result, width);
            pen.Canvas.DrawImage(left, 0, LineHeight + Border);
            if (right is not null)
            {
                pen.Canvas.DrawImage(right, left.Width, LineHeight + Border);
            }
        });
        var files = Threads.Map([both, left, right], image => image is null ? null : Picture.Png(image));
        return new(files[0]!, files[1]!, files[2]);
    }

    private static string Caption(ParameterResult parameter) =>
        parameter.Corrected is { } corrected ? Digits.Interval(corrected, corrected.Sigma) : "";

    private static SKImage? AxesFigure(JobResult result, PosteriorPair pair)
    {
        if (result.PrincipalAxes.Count < 2 || PrincipalAxes.Of(pair.Corrected) is not { } axes)
        {
            return null;
        }

        var along = pair.Along(axes);
        var coordinates = result.PrincipalAxes.Select((axis, k) =>
            Coordinate.Of(along, k, $"axis {k + 1}", axis.ShiftSigma is { } shift ? $"shift {Digits.Shift(shift)}" : ""));
        return Figure("Principal axes, in σ of the corrected posterior", [.. coordinates]);
    }

    public static SKImage Figure(string title, IReadOnlyList<Coordinate> coordinates)
    {
        const float Top = Border + 2 * LineHeight;
        var corner = new Corner(coordinates);
        return Picture.Draw(Math.Max(corner.Size.Width, corner.Margin + LeastWidth) + Border, Top + corner.Size.Height, pen =>
        {
            pen.Text(title, new(corner.Margin, Border), TitleText, SKTextAlign.Left, bold: true);
            Legend(pen, new(corner.Margin, Border + LineHeight), coordinates);
            pen.Canvas.Translate(0, Top);
            corner.Draw(pen);
        });
    }

    private static void Legend(Pen pen, SKPoint at, IReadOnlyList<Coordinate> coordinates)
    {
        void Name(Look look)
        {
            pen.Text(look.Name, at + new SKPoint(LineHeight, 0), LegendText, SKTextAlign.Left);
            at.X += LineHeight + Pen.Width(look.Name, LegendText) + Border;
        }

        foreach (var (look, _) in coordinates[0].Layers)
        {
            using var swatch = new SKPath();
            swatch.AddOval(SKRect.Create(at.X, at.Y - LegendText / 2, 0.8f * LineHeight, LegendText));
            pen.Shape(swatch, look);
            Name(look);
        }

        if (coordinates.Any(coordinate => coordinate.Truth is not null))
        {
            pen.Line(at, at + new SKPoint(0.8f * LineHeight, 0), Look.Truth.Colour);
            pen.Dot(at + new SKPoint(0.4f * LineHeight, 0), Look.Truth.Colour);
            Name(Look.Truth);
        }

        if (coordinates.Count > 1)
        {
            var levels = string.Join(" and ", Panel.Levels.Order().Select(level => $"{100 * level}%"));
            pen.Text($"{levels} regions", at, LegendText, SKTextAlign.Left, Pen.Grey);
        }
    }

    /// <summary>A picture gets passed on without its report, so it carries its own verdict.</summary>
    private static void Heading(Pen pen, JobResult result, float width)
    {
        var bias = result.BiasSigma is { } sigmas ? $", {Wording.BiasName(result.Verdict)} {Digits.Sigmas(sigmas)}" : "";
        var facts = $"{Wording.Name(result.Verdict)}, {Wording.Count(result.AccurateCalls, "accurate call")}{bias}";
        var id = Pen.Fit(PlainText.Line(result.Id), LegendText, width - Pen.Width(facts, LegendText) - 3 * Border, bold: true);
        var colour = result.Verdict == Verdict.Trusted ? Pen.Grey : Warning;
        pen.Text(id, new(Border, Border), LegendText, SKTextAlign.Left, bold: true);
        pen.Text(facts, new(2 * Border + Pen.Width(id, LegendText, bold: true), Border), LegendText, SKTextAlign.Left, colour);
    }
}
