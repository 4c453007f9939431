using SkiaSharp;

namespace Wavemend.Cli.Results.Plot;

/// <summary>How a posterior is drawn. The two models' looks differ in dashes as well as colour, so they survive grey print.</summary>
internal sealed record Look(string Name, SKColor Colour, bool Dashed)
{
    /// <summary>None is near the approximate model's orange. Further peaks take them again in turn.</summary>
    private static readonly SKColor[] PeakColours =
        [0xff1462b0, 0xff1a8a4a, 0xffa02cb5, 0xff0aa0b4, 0xffd1246c, 0xff5240d6, 0xff78880f, 0xff3d4752];

    public static Look Approximate { get; } = new("approximate", new(0xd9, 0x6c, 0x0b), Dashed: true);

    public static Look ApproximateBestFit { get; } = Approximate with { Name = "approximate best fit", IsMark = true };

    public static Look Corrected { get; } = new("corrected", PeakColours[0], Dashed: false);

    public static Look Truth { get; } = new("truth", Pen.Ink, Dashed: false);

    /// <summary>Whether it stands for one point, which is drawn as a cross.</summary>
    public bool IsMark { get; init; }

    /// <summary>The corrected posterior within one of several peaks.</summary>
    public static Look OfPeak(int index) => new($"peak {index + 1}", PeakColours[index % PeakColours.Length], Dashed: false);
}
