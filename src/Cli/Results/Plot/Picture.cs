using SkiaSharp;

namespace Wavemend.Cli.Results.Plot;

/// <summary>Pictures on a white ground. Sizes are in pixels.</summary>
internal static class Picture
{
    /// <summary>The fastest level that still packs a mostly white picture well.</summary>
    private static readonly SKPngEncoderOptions Packing = new(SKPngEncoderFilterFlags.None, zLibLevel: 3);

    public static SKImage Draw(float width, float height, Action<Pen> draw)
    {
        using var surface = SKSurface.Create(new SKImageInfo((int)width, (int)height, SKImageInfo.PlatformColorType, SKAlphaType.Opaque));
        using var pen = new Pen(surface.Canvas);
        surface.Canvas.Clear(SKColors.White);
        draw(pen);
        return surface.Snapshot();
    }

    public static byte[] Png(SKImage image)
    {
        using var pixels = image.PeekPixels();
        using var png = pixels.Encode(Packing) ?? throw new IOException("A plot could not be encoded as PNG.");
        return png.ToArray();
    }
}
