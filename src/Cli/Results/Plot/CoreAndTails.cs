namespace Wavemend.Cli.Results.Plot;

/// <summary>Parts a narrow peak from a tail so long that one scale cannot show both.</summary>
internal static class CoreAndTails
{
    /// <summary>A core is this many times as dense as the samples are over their whole window. A normal distribution reaches 3.</summary>
    private const double LeastContrast = 30;

    /// <summary>The core ends where the density falls to this many times that over the whole window.</summary>
    private const double EdgeContrast = 2;

    /// <summary>The densest place is that of the shortest run of this share of the samples.</summary>
    private const double RunShare = 0.02;

    /// <summary>The factor by which the core grows in each step of the search for its end.</summary>
    private const double Growth = 1.3;

    /// <summary>From low to high: the core and each tail that it has, or else one window for all the samples.</summary>
    public static Window[] Of(double[] samples)
    {
        double[] sorted = [.. samples];
        Array.Sort(sorted);
        var whole = Window.Around(sorted);
        var run = Math.Max(Layer.FewestSamples, (int)(RunShare * sorted.Length));
        if (sorted.Length <= run)
        {
            return [whole];
        }

        int Count(Window window) => sorted.Count(window.Contains);
        bool IsDense(double count, double length, double contrast) => count / length > contrast * sorted.Length / whole.Length;

        var first = Enumerable.Range(0, sorted.Length - run).MinBy(i => sorted[i + run] - sorted[i]);
        var core = new Window(sorted[first], sorted[first + run]);
        if (core.Length == 0 || !IsDense(run, core.Length, LeastContrast))
        {
            return [whole];
        }

        Window inner;
        do
        {
            inner = core;
            core = inner.WithLength(Growth * inner.Length);
        }
        while (core.Length > inner.Length && IsDense(Count(core) - Count(inner), core.Length - inner.Length, EdgeContrast));

        Window[] parts = [new(whole.Low, core.Low), core, new(core.High, whole.High)];
        return Array.FindAll(parts, part => part == core || (part.Length > core.Length && Count(part) >= run));
    }
}
