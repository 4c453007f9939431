using SkiaSharp;

namespace Wavemend.Cli.Results.Plot;

/// <summary>Lines, tints and text on a canvas, in the plot's one style. Sizes are in pixels.</summary>
internal sealed class Pen(SKCanvas canvas) : IDisposable
{
    public static readonly SKColor Ink = new(0x1c, 0x21, 0x28), Grey = new(0x6b, 0x74, 0x80);

    /// <summary>Faint enough that one posterior shows through the other.</summary>
    private const byte TintAlpha = 56;
    private const float ThinLine = 1.2f, ThickLine = 2;

    // The font travels in the assembly: a container has none of its own.
    private static readonly SKTypeface Regular = Embedded("Inter-Regular.otf"), Bold = Embedded("Inter-SemiBold.otf");
    private static readonly SKPathEffect Dashes = SKPathEffect.CreateDash([7, 4], phase: 0);

    private readonly SKPaint stroke = new() { IsAntialias = true, IsStroke = true, StrokeJoin = SKStrokeJoin.Round };
    private readonly SKPaint fill = new() { IsAntialias = true };

    public SKCanvas Canvas => canvas;

    public static float Width(string text, float size, bool bold = false)
    {
        using var font = Font(size, bold);
        return font.MeasureText(Typeset(text));
    }

    public void Line(SKPoint from, SKPoint to, SKColor colour)
    {
        (stroke.Color, stroke.StrokeWidth, stroke.PathEffect) = (colour, ThinLine, null);
        canvas.DrawLine(from, to, stroke);
    }

    public void Dot(SKPoint centre, SKColor colour)
    {
        fill.Color = colour;
        canvas.DrawCircle(centre, 2 * ThickLine, fill);
    }

    public void Cross(SKPoint centre, SKColor colour)
    {
        const float Arm = 5;
        (stroke.Color, stroke.StrokeWidth, stroke.PathEffect) = (colour, ThickLine, null);
        canvas.DrawLine(centre - new SKPoint(Arm, Arm), centre + new SKPoint(Arm, Arm), stroke);
        canvas.DrawLine(centre - new SKPoint(Arm, -Arm), centre + new SKPoint(Arm, -Arm), stroke);
    }

    /// <summary>Tints the inside of a path and draws its line.</summary>
    public void Shape(SKPath path, Look look)
    {
        fill.Color = look.Colour.WithAlpha(TintAlpha);
        canvas.DrawPath(path, fill);
        (stroke.Color, stroke.StrokeWidth, stroke.PathEffect) = (look.Colour, ThickLine, look.Dashed ? Dashes : null);
        canvas.DrawPath(path, stroke);
    }

    /// <summary>Writes one line, centred in height on the anchor and turned about it.</summary>
    public void Text(
        string text, SKPoint anchor, float size, SKTextAlign align, SKColor? colour = null, bool bold = false, float degrees = 0)
    {
        using var font = Font(size, bold);
        using var restore = new SKAutoCanvasRestore(canvas);
        canvas.Translate(anchor);
        canvas.RotateDegrees(degrees);
        fill.Color = colour ?? Ink;
        canvas.DrawText(Typeset(text), 0, font.Metrics.CapHeight / 2, align, font, fill);
    }

    /// <summary>The text, cut short if it is wider than this.</summary>
    public static string Fit(string text, float size, float width, bool bold = false)
    {
        using var font = Font(size, bold);
        return font.MeasureText(text) <= width ? text : text[..font.BreakText(text, width - size)] + "…";
    }

    public void Dispose()
    {
        stroke.Dispose();
        fill.Dispose();
    }

    /// <summary>Gives negative numbers a true minus sign.</summary>
    private static string Typeset(string text) => $" {text}".Replace(" -", " −", StringComparison.Ordinal)[1..];

    private static SKFont Font(float size, bool bold) => new(bold ? Bold : Regular, size) { Subpixel = true, Hinting = SKFontHinting.None };

    private static SKTypeface Embedded(string name) => SKTypeface.FromStream(typeof(Pen).Assembly.GetManifestResourceStream(name));
}
