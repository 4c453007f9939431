namespace Wavemend.Benchmarks.Frame;

/// <summary>One comparison. The program finds every class that implements this, so a new benchmark is just a new file.</summary>
internal interface IBenchmark
{
    /// <summary>The benchmarks of this page run when none is named. The others are long studies.</summary>
    const string SpeedPage = "performance.md";

    /// <summary>What the command line calls it.</summary>
    string Name { get; }

    /// <summary>The page of docs/ that shows its table.</summary>
    string Page => SpeedPage;

    /// <summary>Measures all sides of the comparison now, so that their ratios hold on a busy machine too.</summary>
    Table Run(Peers peers);
}
