using MathNet.Numerics.Statistics;
using Wavemend.Inference.Sampling;
using Wavemend.Inference.Sampling.Mixtures;
using Wavemend.Inference.Training;

namespace Wavemend.Inference.Auto;

/// <summary>Where the next accurate calls go: to members of the posterior at which the correction is most likely to be wrong.</summary>
internal static class CallPlacement
{
    /// <summary>A <i>top-up</i> of so many calls takes the place of a batch where an earlier job's batch covers the posterior.</summary>
    public const int TopUpCalls = 2;

    /// <summary>Members further than this below the median log-density are strays, and not worth an accurate call.</summary>
    private const double StrayDepth = 8;

    /// <summary>This many times the points of a batch are chosen; the later ones replace calls that fail.</summary>
    private const int PointsPerCall = 3;

    /// <summary>
    /// Each point reaches as many unvisited tails as any does, and among those it is the least known to the shift's process.
    /// The batch is as large as it must be to reach every tail.
    /// </summary>
    /// <param name="outposts">Points that the batch takes in any case.</param>
    public static double[][] Choose(ShiftCorrection correction, Draws population, double[][] outposts)
    {
        var members = Members(population);
        var (cover, usual) = (new TailCover(members, visited: []), CallLedger.BatchSize(correction.Centre.Length));

        // Each pick visits a tail while any is open, and there are under twice as many tails as calls in the usual batch.
        int[] picks = [.. correction.Shifts.LeastKnown([.. members.Select(correction.Inputs)], PointsPerCall * 2 * usual, cover.Eligible)];
        var batch = Math.Max(usual, cover.Needed(picks)) + outposts.Length;

        // Few members may be too few for the spares, and BatchOf must still find the batch, so the picks go round again.
        var chosen = outposts.Concat(Enumerable.Range(0, int.MaxValue).Select(i => members[picks[i % picks.Length]]));
        return [.. chosen.Take(PointsPerCall * batch)];
    }

    /// <summary>The points of a top-up, with their spares: in the tails that the earlier calls do not reach.</summary>
    public static double[][] TopUp(ShiftCorrection correction, Draws population, IEnumerable<double[]> earlierCalls)
    {
        var (members, count) = (Members(population), PointsPerCall * TopUpCalls);
        var cover = new TailCover(members, [.. earlierCalls]);
        int[] picks = [.. correction.Shifts.LeastKnown([.. members.Select(correction.Inputs)], count, cover.Eligible)];
        return [.. Enumerable.Range(0, count).Select(i => members[picks[i % picks.Length]])];
    }

    /// <summary>How many of the chosen points are to be called if none fails.</summary>
    public static int BatchOf(IReadOnlyList<double[]> points) => points.Count / PointsPerCall;

    public static bool IsTopUp(IReadOnlyList<double[]> points) => BatchOf(points) == TopUpCalls;

    private static double[][] Members(Draws population)
    {
        // Each of a mixture's samples is an exact draw, however low its density.
        var least = population.Sampler == MixtureSampler.Name ? double.NegativeInfinity : population.LogDensities.Median() - StrayDepth;
        return [.. population.Points.Where((_, i) => population.LogDensities[i] > least).DistinctBy(point => point[0])];
    }
}

/// <summary>Steers a batch into both tails of every parameter.</summary>
/// <remarks>
/// A smooth process is content with one side of a parameter that seems not to matter. Real models switch branches at fixed values of
/// their parameters, and only a call beyond the switch can show it.
/// </remarks>
internal sealed class TailCover
{
    /// <summary>A tail is this share of the members. Misplacing all of one is a Jensen–Shannon divergence of 0.005.</summary>
    private const double TailShare = 0.015;

    private readonly int count;
    private readonly int[][] tails;

    /// <param name="visited">Points that have a call. A tail that one of them reaches is left out.</param>
    public TailCover(IReadOnlyList<double[]> members, IReadOnlyList<double[]> visited)
    {
        count = members.Count;
        var size = (int)Math.Ceiling(TailShare * count);
        tails = [..
            from j in Enumerable.Range(0, members[0].Length)
            let order = Enumerable.Range(0, count).OrderBy(i => members[i][j]).ToArray()
            from tail in new[] { (Way: -1, Members: order[..size]), (Way: 1, Members: order[^size..]) }
            where !visited.Any(call => tail.Way * call[j] >= tail.Members.Min(i => tail.Way * members[i][j]))
            select tail.Members];
    }

    /// <summary>How many of these picks, in their order, it takes to visit every tail.</summary>
    public int Needed(int[] picks) => 1 + tails.Max(tail => Array.FindIndex(picks, pick => tail.Contains(pick)));

    /// <summary>The members, not yet picked, that lie in the most tails that hold no pick.</summary>
    public IEnumerable<int> Eligible(IReadOnlyList<int> picks)
    {
        var open = Array.FindAll(tails, tail => !tail.Intersect(picks).Any());
        return Enumerable.Range(0, count).Except(picks).GroupBy(i => open.Count(tail => tail.Contains(i))).MaxBy(group => group.Key)!;
    }
}
