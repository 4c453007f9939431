using Wavemend.Inference.Jobs;
using Wavemend.Inference.Sampling.Broad;
using Wavemend.Inference.Sampling.Mixtures;
using Wavemend.Numerics;

namespace Wavemend.Inference.Auto.Reweighting;

/// <summary>
/// Follows a corrected posterior that has moved to the rim of the approximate one, where the first pool has few points. A new pool is
/// drawn from a proposal that is fitted to it. A job remembers only that proposal: the pool itself is a cache.
/// </summary>
/// <param name="Number">Counted from 1.</param>
internal sealed record Pursuit(int Number, StudentMixture Proposal)
{
    /// <summary>With fewer effective points than this, a pool holds too few distinct ones for a batch.</summary>
    private const int LeastEffective = 700;

    private const int ShapeCount = 20_000;

    /// <summary>Each takes twice as many approximate calls as it has shapes.</summary>
    private const int MostInAJob = 12, MostInAStep = 3;

    /// <summary>The share of the proposal that goes on covering the approximate posterior and its surroundings.</summary>
    private const double WideShare = 0.2;

    /// <summary>
    /// The corrected posterior on a pool that holds it, and the pursuit that gave that pool. That is null for the first pool.
    /// </summary>
    public static (Reweighted Posterior, Pursuit? Pursuit) Follow(
        Shapes shapes, FirstPool first, Pursuit? last, Reweighter reweighter, long seed)
    {
        var posterior = reweighter.Apply(last?.Open(shapes, first, seed) ?? first.Pool);
        for (var step = 0; step < MostInAStep && posterior.Weights.EffectiveCount < LeastEffective && !(last?.Number >= MostInAJob); step++)
        {
            var number = 1 + (last?.Number ?? 0);
            last = new(number, ProposalFor(posterior, new(shapes, new RandomStream(seed, $"proposal {number}")), first));
            posterior = reweighter.Apply(last.Open(shapes, first, seed));
        }

        return (posterior, last);
    }

    public static StudentMixture ProposalFor(Reweighted posterior, BroadSampler sampler, FirstPool first) =>
        sampler.Fit([.. posterior.Pool.Points.Select(seen => seen.Point)], posterior.Weights.Shares).With(WideShare, first.Wide);

    public static Pursuit? From(NamedArrays arrays) =>
        arrays.Has("number") ? new((int)arrays.Number("number"), StudentMixture.From(arrays.Part("proposal"))) : null;

    public NamedArrays ToArrays() => new NamedArrays().Add("number", Number).Add("proposal", Proposal.ToArrays());

    public Pool Open(Shapes shapes, FirstPool first, long seed) => Pool.From(shapes.Space.Bench.Cache.GetOrAdd($"pursuit-1-{Number}", () =>
        new BroadSampler(shapes, new RandomStream(seed, $"pursuit {Number}"))
            .DrawShapes(Proposal, first.View, ShapeCount, "Following the corrected posterior").ToArrays()));
}
