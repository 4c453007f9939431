using SkiaSharp;
using Wavemend.Cli.Terminal;
using Wavemend.Contracts.Results;
using Wavemend.Inference.Jobs;
using Wavemend.Inference.Summaries;
using Wavemend.Numerics;

namespace Wavemend.Cli.Results.Plot;

/// <summary>A result's plots as PNG files.</summary>
/// <param name="All">The others together, under the candidate's id and the verdict.</param>
/// <param name="Axes">Null if the posterior has no principal axes, or only one.</param>
/// <param name="Peaks">Null unless there are several to show.</param>
internal sealed record CornerPlots(byte[] All, byte[] Parameters, byte[]? Axes, byte[]? Peaks)
{
    private const float TitleText = 30, LegendText = 22, LineHeight = 40, Border = 24;

    /// <summary>The least width that holds a title and a legend.</summary>
    private const float LeastWidth = 740;

    /// <summary>The least width that holds an id, a verdict and the extent of the search.</summary>
    private const float HeadingWidth = 1400, RoughNoteWidth = 560;

    /// <summary>With more parameters, or a broad posterior, the principal axes are left to the report.</summary>
    private const int MostBesideAxes = 8;

    private static readonly SKColor Warning = new(0xb4, 0x23, 0x18);

    /// <param name="samples">At least one.</param>
    public static CornerPlots Draw(JobResult result, IReadOnlyList<double[]> samples, IReadOnlyList<double[]> approximateSamples)
    {
        var pair = result.Pair(samples, approximateSamples);
        var peaks = PeakLayers.AllOf(result, samples, approximateSamples, pair);
        var hasSeveral = peaks.Count > 1 && peaks.Any(peak => peak.HasShape);
        using var rows = hasSeveral ? PeakRows.Figure(result, peaks) : null;
        SKImage Left() => hasSeveral
            ? ParametersFigure(result, pair, [.. peaks.SelectMany(peak => peak.Layers).OrderBy(layer => !layer.Look.Dashed)], "all peaks")
            : ParametersFigure(result, pair, Layer.Of(pair));
        SKImage? Right() => AxesFigure(result, result.PairForAxes(samples, approximateSamples));
        var figures = Threads.Map([Left, Right], (Func<SKImage?> draw) => draw());
        using var left = figures[0]!;
        using var right = figures[1];
        var beside = result.Parameters.Count <= MostBesideAxes && result.Correction != CorrectionKind.Reweighting ? right : null;
        var width = Math.Max(left.Width + (beside?.Width ?? 0), Math.Max(rows?.Width ?? 0, result.Search is null ? 0 : HeadingWidth))
            + (result.ApproximateIsRough ? Math.Max(0, HeadingWidth + RoughNoteWidth - left.Width - (beside?.Width ?? 0)) : 0);
        var top = LineHeight + Border + (rows?.Height ?? 0);
        using var all = Picture.Draw(width, top + Math.Max(left.Height, beside?.Height ?? 0), pen =>
        {
            Heading(pen, result, width);
            pen.Canvas.DrawImage(left, 0, top);
            if (beside is not null)
            {
                pen.Canvas.DrawImage(beside, left.Width, top);
            }

            if (rows is not null)
            {
                pen.Canvas.DrawImage(rows, 0, LineHeight + Border);
            }
        });
        var files = Threads.Map([all, left, right, rows], image => image is null ? null : Picture.Png(image));
        return new(files[0]!, files[1]!, files[2], files[3]);
    }

    private static SKImage ParametersFigure(JobResult result, PosteriorPair pair, Layer[] layers, string? of = null)
    {
        string Caption(string name) =>
            result.Parameters[name].Corrected is { } after ? Digits.Interval(after, Digits.Uncertainty(result, name)) : "";

        layers = [.. layers.Select(layer =>
            layer.Look == Look.Approximate ? layer with { Look = layer.Look with { Name = Wording.Approximate(result) } } : layer)];
        var parameters = result.Parameters.Keys
            .Select((name, j) => Coordinate.Of(layers, j, pair.Truth[j], PlainText.Line(name), Caption(name)));
        return Figure($"Parameters{(of is null ? "" : $" over {of}")}, with medians and 90% intervals", [.. parameters]);
    }

    private static SKImage? AxesFigure(JobResult result, PosteriorPair pair)
    {
        if (result.PrincipalAxes.Count < 2 || PrincipalAxes.Of(pair.Corrected) is not { } axes)
        {
            return null;
        }

        var along = pair.Along(axes);
        var layers = Layer.Of(along);
        if (result is { HasSeveralCorrectedPeaks: true, Peaks: [var heaviest, ..] })
        {
            layers[^1] = layers[^1] with { Look = Look.OfPeak(0) };
            if (pair.Approximate is not [{ Length: >= Layer.FewestSamples }, ..])
            {
                var priors = result.Priors();
                var fit = heaviest.ApproximateBestFit.Values
                    .Select((value, j) => new[] { Unwrapping.Nearest(priors[j], value, pair.Corrected[j][0]) });
                layers = [new(Look.ApproximateBestFit, axes.Project([.. fit])), layers[^1]];
            }
        }

        var coordinates = result.PrincipalAxes.Select((axis, k) =>
            Coordinate.Of(layers, k, along.Truth[k], $"axis {k + 1}", axis.ShiftSigma is { } shift ? $"shift {Digits.Shift(shift)}" : ""));
        return Figure(
            result.HasSeveralCorrectedPeaks ? "Principal axes of peak 1, in its own σ" : "Principal axes, in σ of the corrected posterior",
            [.. coordinates]);
    }

    public static SKImage Figure(string title, IReadOnlyList<Coordinate> coordinates)
    {
        var corner = new Corner(coordinates);
        var least = Math.Max(LeastWidth, Pen.Width(title, TitleText, bold: true));
        var width = Math.Max(corner.Size.Width, corner.Margin + least);
        var legend = new Legend(coordinates, width - corner.Margin);
        var top = Border + LineHeight + legend.Height;
        return Picture.Draw(width + Border, top + corner.Size.Height, pen =>
        {
            pen.Text(title, new(corner.Margin, Border), TitleText, SKTextAlign.Left, bold: true);
            legend.Draw(pen, new(corner.Margin, Border + LineHeight));
            pen.Canvas.Translate(0, top);
            corner.Draw(pen);
        });
    }

    /// <summary>A picture gets passed on without its report, so it carries its own verdict.</summary>
    private static void Heading(Pen pen, JobResult result, float width)
    {
        var place = Wording.BiasPlace(result) is { } words ? $" {words}" : "";
        var bias = result.BiasSigma is { } sigmas ? $", {Wording.BiasName(result.Verdict)} {Digits.Sigmas(sigmas)}{place}" : "";
        var search = result.Search is null ? "" : $", searched {Wording.Extent(result.Search)}";
        var facts = $"{Wording.Name(result.Verdict)}, {Wording.Count(result.AccurateCalls, "accurate call")}{bias}{search}"
            + (result.ApproximateIsRough ? "; the approximate posterior may not have converged" : "");
        var id = Pen.Fit(PlainText.Line(result.Id), LegendText, width - Pen.Width(facts, LegendText) - 3 * Border, bold: true);
        var colour = result.Verdict == Verdict.Trusted ? Pen.Grey : Warning;
        pen.Text(id, new(Border, Border), LegendText, SKTextAlign.Left, bold: true);
        pen.Text(facts, new(2 * Border + Pen.Width(id, LegendText, bold: true), Border), LegendText, SKTextAlign.Left, colour);
    }
}
