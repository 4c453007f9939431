namespace Wavemend.Cli.Results.Plot;

/// <summary>Lays out an axis on which two posteriors both stay legible, however far apart or unequal they are.</summary>
internal static class BrokenAxis
{
    /// <summary>An axis stays in one piece if the narrower posterior gets at least this share of it.</summary>
    private const double LeastShare = 0.25;

    /// <summary>The same for posteriors that overlap. A break bends the one that it cuts through, so it is the last resort.</summary>
    private const double LeastShareIfOverlapping = 0.03;

    /// <summary>The space at a break, as a fraction of the axis.</summary>
    private const float Gap = 0.04f;

    /// <summary>Two separate windows get one scale if their lengths differ by less than this factor.</summary>
    private const double AlikeRatio = 2;

    /// <summary>From low to high: one piece if that shows both well, else the narrower window and what it leaves of the wider.</summary>
    public static AxisPiece[] Showing(Window first, Window second)
    {
        var (narrow, wide) = first.Length <= second.Length ? (first, second) : (second, first);
        var overlapping = wide.Contains(narrow.Low) || wide.Contains(narrow.High);
        if (narrow.Length >= (overlapping ? LeastShareIfOverlapping : LeastShare) * narrow.Union(wide).Length)
        {
            return [new(narrow.Union(wide), 0, 1)];
        }

        if (wide.Length < AlikeRatio * narrow.Length)
        {
            narrow = new(narrow.Middle - wide.Length / 2, narrow.Middle + wide.Length / 2);
        }

        Window[] sides = [new(wide.Low, Math.Min(wide.High, narrow.Low)), new(Math.Max(wide.Low, narrow.High), wide.High)];
        var windows = sides.Where(side => side.Length > LeastShare * wide.Length).Append(narrow).OrderBy(window => window.Low).ToList();
        var stride = (1 + Gap) / windows.Count;
        return [.. windows.Select((window, k) => new AxisPiece(window, k * stride, (k + 1) * stride - Gap))];
    }
}
