using Wavemend.Inference.Jobs;
using Wavemend.Inference.Sampling.Mixtures;
using Wavemend.Numerics;
using Wavemend.Numerics.Algebra;

namespace Wavemend.Inference.Sampling.Broad;

/// <summary>
/// Importance sampling of a broad posterior. A mixture proposes a shape, one call shows where to place it, and a second weighs the
/// whole point exactly.
/// </summary>
internal sealed class BroadSampler(Shapes shapes, RandomStream random)
{
    public const string Name = "tempered mixture";

    /// <summary>Shapes are proposed this many at a time.</summary>
    private const int Round = 4000;

    /// <summary>A shape with less than this share of the mean weight gets its second call only by chance, and is weighed up for that.</summary>
    private const double LightShare = 0.7;

    /// <summary>In ln L. A true call that falls this far short of what was foreseen shows that a parameter does more than place.</summary>
    private const double Shortfall = 15;

    /// <summary>A proposal with a smaller share of effective points is given up.</summary>
    private const double LeastEfficiency = 0.01;

    /// <summary>The proposal for weighted points.</summary>
    public StudentMixture Fit(IReadOnlyList<double[]> points, double[] weights) =>
        MixtureFitting.Fit(Threads.Map(points, shapes.Coordinates), Tamed(weights), random);

    /// <summary>Draws until a measure of the pool has reached its aim, or the proposal proves too poor for that.</summary>
    /// <param name="view">Null leaves the points without coordinates.</param>
    /// <param name="effective">How many effective points a pool has.</param>
    public Pool Draw(StudentMixture proposal, WaveformView? view, Func<Pool, double> effective, double aim, string stage)
    {
        var (pool, reached) = (Pool.Empty, 0.0);
        while (reached < aim && (pool.Tried < 3 * Round || reached > LeastEfficiency * pool.Tried))
        {
            shapes.Space.Bench.Report(new StageProgress(stage, (int)reached, (int)aim));
            pool = pool.Joined(Propose(proposal, view));
            reached = pool.Points.Count == 0 ? 0 : effective(pool);
        }

        return pool.Points.Count > 0
            ? pool
            : throw new JobFailedException($"None of {pool.Tried} points near the best fit lay inside the prior. Check the priors' ends.");
    }

    /// <summary>Cuts weights at √n/4 times their mean (after Ionides 2008), so that no one point takes a part of a mixture.</summary>
    private static double[] Tamed(double[] weights)
    {
        var tamed = Array.ConvertAll(weights, weight => Math.Min(weight, 0.25 / Math.Sqrt(weights.Length)));
        return 1 / tamed.Sum() * tamed;
    }

    private Pool Propose(StudentMixture proposal, WaveformView? view)
    {
        var drawn = ArrayAlgebra.Tabulate(Round, _ => (U: proposal.Draw(random), Chances: Placement.Chances(random), Luck: random.Uniform()));
        var placed = Threads.Map(drawn, shape => shapes.Place(shape.U) is { LogRatio: > double.NegativeInfinity } placement
            ? new Proposed(placement.Draw(shape.Chances), placement.LogRatio, Shapes.LogPrior(shape.U) - Math.Log(proposal.Density(shape.U)))
            : null);
        int[] possible = [.. Enumerable.Range(0, Round).Where(i => placed[i] is not null)];
        if (possible.Length == 0)
        {
            return Pool.Empty with { Tried = Round };
        }

        var foreseen = Tamed(new ImportanceWeights([.. possible.Select(i => placed[i]!.LogRatio + placed[i]!.LogOdds)]).Shares);
        var kept = possible.Zip(foreseen, (i, share) => (Index: i, Share: share, Chance: Math.Min(1, share * Round / LightShare)))
            .Where(shape => drawn[shape.Index].Luck < shape.Chance)
            .ToArray();
        var weighed = Threads.Map(kept, shape => Weigh(placed[shape.Index]!, view));
        var found = kept.Zip(weighed).Where(pair => pair.Second is { LogWeight: > double.NegativeInfinity }).ToList();
        return new([.. found.Select(pair => pair.Second!.Seen)], [.. found.Select(pair => pair.Second!.LogWeight - Math.Log(pair.First.Chance))], Round)
        {
            MisplacedShare = found.Where(pair => pair.Second!.IsMisplaced).Sum(pair => pair.First.Share / pair.First.Chance),
        };
    }

    private Weighed? Weigh(Proposed shape, WaveformView? view)
    {
        var ((point, logDensity, foreseen), data) = (shape.Drawn, shapes.Data);
        var priors = shapes.Placing.Indices.Select(j => (Value: point[j], shapes.Space.Parameters.Parameters[j].Prior)).ToList();
        if (priors.Exists(one => one.Value < one.Prior.Low || one.Value > one.Prior.High) || shapes.Call(point) is not { } waveform)
        {
            return null;
        }

        var seen = view?.See(point, waveform, data) ?? new(point, data.SquaredDistanceTo(waveform), []);
        var logRatio = (data.NormSquared - seen.Residual) / 2;
        var logWeight = shape.LogOdds + logRatio + priors.Sum(one => one.Prior.LogDensity(one.Value)) - logDensity;
        return new(seen, logWeight, logRatio < foreseen - Shortfall);
    }

    /// <param name="LogOdds">Of the shape's prior against its proposal.</param>
    private sealed record Proposed((double[] Point, double LogDensity, double Foreseen) Drawn, double LogRatio, double LogOdds);

    private sealed record Weighed(SeenPoint Seen, double LogWeight, bool IsMisplaced);
}
