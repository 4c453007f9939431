using Wavemend.Inference.Geometry;
using Wavemend.Inference.Sampling.Broad;
using Wavemend.Numerics.Algebra;

namespace Wavemend.Inference.Auto.Reweighting;

/// <summary>How an earlier stage's samples compare with a small, independent draw from this job's approximate posterior.</summary>
/// <param name="Gap">The largest difference of two cumulative distributions (Kolmogorov and Smirnov).</param>
/// <param name="Limit">What chance allows.</param>
/// <param name="Column">The parameter that has it. Beyond the parameters, it is one of the waveform's.</param>
internal sealed record UpstreamCheck(double Gap, double Limit, int Column)
{
    /// <summary>In standard errors of a cumulative share of one half, times two. Fifty columns pass together 98 times in 100.</summary>
    private const double Chance = 2;

    /// <summary>For samples that are somewhat correlated. A move this large alone is a Jensen–Shannon divergence of 0.0001.</summary>
    private const double Allowance = 0.01;

    /// <summary>If chance allows more than this, a lobe could be missing unseen.</summary>
    private const double MostLimit = 0.075;

    /// <summary>For samples that are too few to be worth a comparison.</summary>
    public static UpstreamCheck TooFew { get; } = new(Gap: 0, Limit: 1, Column: 0);

    public bool Fits => Gap < Limit && Limit < MostLimit;

    /// <summary>Compares each parameter, the likelihood, and the waveform's widest coordinates, where thin directions show.</summary>
    public static UpstreamCheck Of(Pool upstream, Pool own)
    {
        static double[][] Columns(Pool pool) => pool.Points
            .Select(double[] (seen) => [.. seen.Point, seen.Residual, .. seen.Coordinates.Take(seen.Point.Length)]).ToArray().Columns();
        double[] steps = [.. upstream.Weights.Shares, .. -1 * own.Weights.Shares];
        var gaps = Columns(upstream).Zip(Columns(own), (theirs, ours) => LargestGap([.. theirs, .. ours], [.. steps])).ToList();
        return new(
            gaps.Max(), Allowance + Chance * Math.Sqrt(1 / upstream.EffectiveCount + 1 / own.EffectiveCount), gaps.IndexOf(gaps.Max()));
    }

    /// <summary>A sentence for the verdict.</summary>
    public string Describe(ParameterSpace parameters) => Fits
        ? "The upstream samples fit this likelihood and prior."
        : Gap < Limit ? "The upstream samples could not be checked closely enough, and were not used. That takes 2,000 effective ones."
        : "The upstream samples do not fit this likelihood and prior, and were not used: their distribution of "
            + (Column < parameters.Dimension ? parameters.Parameters[Column].Name : "waveforms")
            + $" is off by {Gap:P0}, where chance allows {Limit:P0}.";

    private static double LargestGap(double[] values, double[] steps)
    {
        Array.Sort(values, steps);
        var (gap, largest) = (0.0, 0.0);
        foreach (var step in steps)
        {
            largest = Math.Max(largest, Math.Abs(gap += step));
        }

        return largest;
    }
}
