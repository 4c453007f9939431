using SkiaSharp;

namespace Wavemend.Cli.Results.Plot;

/// <summary>How a posterior is drawn. The two looks differ in dashes as well as colour, so they survive grey print.</summary>
internal sealed record Look(string Name, SKColor Colour, bool Dashed)
{
    public static Look Approximate { get; } = new("approximate", new(0xd9, 0x6c, 0x0b), Dashed: true);

    public static Look Corrected { get; } = new("corrected", new(0x14, 0x62, 0xb0), Dashed: false);

    public static Look Truth { get; } = new("truth", Pen.Ink, Dashed: false);
}
