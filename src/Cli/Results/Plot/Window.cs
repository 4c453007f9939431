namespace Wavemend.Cli.Results.Plot;

/// <summary>A range of values that a plot shows.</summary>
internal readonly record struct Window(double Low, double High)
{
    /// <summary>The share of the samples that may be left out at each end, so that a stray one does not shrink the picture.</summary>
    private const double Tail = 0.001;

    /// <summary>Free space at each end, as a share of the samples' range.</summary>
    private const double Padding = 0.08;

    /// <summary>The least padding, relative to the values, for samples that are all equal.</summary>
    private const double LeastPadding = 1e-14;

    public double Length => High - Low;

    public double Middle => (Low + High) / 2;

    public static Window Around(double[] samples)
    {
        double[] sorted = [.. samples];
        Array.Sort(sorted);
        var skipped = (int)(Tail * sorted.Length);
        var (low, high) = (sorted[skipped], sorted[^(skipped + 1)]);
        var padding = Math.Max(Padding * (high - low), LeastPadding * (low == 0 ? 1 : Math.Abs(low)));
        return new(low - padding, high + padding);
    }

    public bool Contains(double value) => Low <= value && value <= High;

    public Window Union(Window other) => new(Math.Min(Low, other.Low), Math.Max(High, other.High));

    /// <summary>Whether they share more than an end.</summary>
    public bool Overlaps(Window other) => Low < other.High && other.Low < High;

    public Window WithLength(double length) => length == Length ? this : new(Middle - length / 2, Middle + length / 2);

    /// <summary>What another window leaves of this one.</summary>
    public IEnumerable<Window> Without(Window other) =>
        new Window[] { new(Low, Math.Min(High, other.Low)), new(Math.Max(Low, other.High), High) }.Where(side => side.Length > 0);

    /// <summary>Widened to show a value that lies no further outside than the window is long.</summary>
    public Window Reaching(double? value) => value is { } near && Math.Abs(near - Middle) < 1.5 * Length
        ? Union(new(near - Padding * Length, near + Padding * Length))
        : this;
}
