namespace Wavemend.Cli.Results.Plot;

/// <summary>One linear stretch of an axis. It shows a window from <c>Start</c> to <c>End</c>, as fractions of the axis.</summary>
internal sealed record AxisPiece(Window Window, float Start, float End)
{
    /// <summary>The least distance between ticks, as a fraction of the axis: on a whole axis, and on a shorter piece.</summary>
    private const double WholeSpacing = 0.18, PieceSpacing = 0.115;

    /// <summary>A tick keeps this far from the ends, so that the labels of neighbouring pieces and panels do not collide.</summary>
    private const float TickClearance = 0.045f;

    private static readonly int[] RoundSteps = [1, 2, 5, 10];

    public float Place(double value) => (float)(Start + (End - Start) * (value - Window.Low) / Window.Length);

    /// <summary>Round values, with their labels.</summary>
    public IEnumerable<(float Place, string Label)> Ticks()
    {
        var least = Window.Length / (End - Start) * (End - Start == 1 ? WholeSpacing : PieceSpacing);
        var power = Digits.PowerOfTen(least);
        var multiple = RoundSteps.FirstOrDefault(round => round * Math.Pow(10, power) >= least, RoundSteps[^1]);
        var step = multiple * Math.Pow(10, power);
        return Enumerable.Range(0, (int)(Window.Length / step) + 1)
            .Select(k => (Math.Ceiling(Window.Low / step) + k) * step)
            .Select(value => (Place: Place(value), Label: Digits.DownTo(value, power + Digits.PowerOfTen(multiple))))
            .Where(tick => tick.Place > Start + TickClearance && tick.Place < End - TickClearance);
    }
}
