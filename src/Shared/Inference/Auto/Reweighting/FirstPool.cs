using Wavemend.Inference.Geometry;
using Wavemend.Inference.Jobs;
using Wavemend.Inference.Sampling.Broad;
using Wavemend.Inference.Sampling.Mixtures;
using Wavemend.Numerics;
using Wavemend.Numerics.Algebra;

namespace Wavemend.Inference.Auto.Reweighting;

/// <summary>The approximate posterior on which a job places its calls: an earlier stage's samples if they fit, and else its own.</summary>
/// <param name="Wide">A proposal that covers more than this posterior.</param>
/// <param name="EvidenceError">Of the log of the approximate model's evidence.</param>
/// <param name="Upstream">Null if the job has no such samples.</param>
internal sealed record FirstPool(
    Pool Pool, WaveformView View, StudentMixture Wide, double EvidenceError, double FailedShare, UpstreamCheck? Upstream)
{
    /// <summary>Upstream samples serve if this many are effective. Chance then leaves a marginal within a divergence of 0.001.</summary>
    public const int EnoughUpstream = 2000;

    /// <summary>For each dimension of the shape. Beside upstream samples, fewer need only show what those lack.</summary>
    private const int ParticlesPerDimension = 200, CheckingParticlesPerDimension = 50;

    /// <summary>A lobe with 1% of the mass has a few of them.</summary>
    private const int LeastParticles = 300;

    /// <summary>
    /// The share of the proposal that is for a lower power of the likelihood. It keeps light lobes and tails in the pool.
    /// </summary>
    private const double WideShare = 0.25;

    /// <summary>Effective points of the job's own pool. They show a difference of 5% from upstream samples.</summary>
    private const int Effective = 3000;

    /// <summary>Enough to give the posterior's widths.</summary>
    private const int MemberCount = 1000;

    public bool IsUpstream => Upstream?.Fits == true;

    /// <summary>Of the approximate model against noise alone, always from the job's own draw.</summary>
    public double LogBayesFactor => Pool.Weights.LogSum - Math.Log(Pool.Tried);

    /// <summary>Equally weighted points.</summary>
    public double[][] Members(int count = MemberCount) => MembersOf(Pool, count);

    /// <summary>It is made once for a job, and does not depend on its budget or its count of samples.</summary>
    public static FirstPool Open(WaveformSpace space, Job job, Breadth breadth)
    {
        var arrays = space.Bench.Cache.GetOrAdd("pool-1", () => Make(space, job, breadth).ToArrays());
        return new(
            Pool.From(arrays.Part("pool")),
            WaveformView.From(arrays.Part("view")),
            StudentMixture.From(arrays.Part("wide")),
            arrays.Number("evidence_error"),
            arrays.Number("failed"),
            arrays.Row("upstream") is [var gap, var limit, var column] ? new(gap, limit, (int)column) : null);
    }

    private static double[][] MembersOf(Pool pool, int count) =>
        Array.ConvertAll(pool.Weights.Resample(count, 0.5), i => pool.Points[i].Point);

    private static FirstPool Make(WaveformSpace space, Job job, Breadth breadth)
    {
        if (job.Upstream?.EffectiveCount < EnoughUpstream)
        {
            return Make(space, job with { Upstream = null }, breadth) with { Upstream = UpstreamCheck.TooFew };
        }

        var shapes = breadth.Shapes(space, job.Data);
        var (random, upstream) = (new RandomStream(job.Settings.Seed, "first pool"), job.Upstream);
        var sampler = new BroadSampler(shapes, random);
        var (dimension, perDimension) = (shapes.Indices.Length, upstream is null ? ParticlesPerDimension : CheckingParticlesPerDimension);
        var particles = new Tempering(shapes, random).Explore(
            breadth.Seeds, breadth.Draws, Math.Max(LeastParticles, perDimension * dimension));
        var wide = MixtureFitting.Fit(particles, Array.ConvertAll(particles, _ => 1.0 / particles.Length), random);
        var proposal = upstream is null ? null : sampler.Fit(upstream.Points, 1 / upstream.Weights.Sum() * upstream.Weights);
        if (proposal is null)
        {
            (proposal, wide) = new Scouting(shapes, random).Improve(wide);
        }

        proposal = proposal.With(WideShare, wide);
        var own = sampler.Draw(proposal, view: null, 3 * WaveformView.Members, "Fitting a proposal to the posterior");
        var view = WaveformView.Of(space, MembersOf(own, WaveformView.Members));
        var stage = upstream is null ? "Sampling the approximate posterior" : "Checking the upstream samples";

        // Only failures near the posterior count against the job.
        shapes = breadth.Shapes(space, job.Data);
        own = new BroadSampler(shapes, random).Draw(proposal, view, Effective, stage);
        var theirs = upstream is null ? null : Seen(shapes, upstream, view, own);
        var check = theirs is null ? null : UpstreamCheck.Of(theirs, own);
        if (check is { Fits: false })
        {
            // The proposal leant on those samples, so the job starts again without them.
            space.Bench.Report(new StageProgress(check.Describe(space.Parameters)) { IsMilestone = true });
            return Make(space, job with { Upstream = null }, breadth) with { Upstream = check };
        }

        return new(theirs ?? own, view, wide, 1 / Math.Sqrt(own.EffectiveCount), shapes.FailedShare, check);
    }

    /// <summary>The upstream samples as a pool that has the evidence of the job's own.</summary>
    private static Pool Seen(Shapes shapes, UpstreamSamples upstream, WaveformView view, Pool own)
    {
        var seen = new List<SeenPoint?>();
        foreach (var points in upstream.Points.Chunk(1000))
        {
            shapes.Space.Bench.Report(
                new StageProgress("Calling the approximate model at the upstream samples", seen.Count, upstream.Points.Count));
            seen.AddRange(Threads.Map(points, point => shapes.Call(point) is { } waveform ? view.See(point, waveform, shapes.Data) : null));
        }

        var kept = seen.Zip(upstream.Weights).Where(sample => sample.First is not null).ToList();
        var logScale = own.Weights.LogSum - Math.Log(kept.Sum(sample => sample.Second));
        return kept.Count == 0
            ? throw new JobFailedException("The approximate model has no waveform at any of the upstream samples. Check their units.")
            : own with
            {
                Points = [.. kept.Select(sample => sample.First!)],
                LogWeights = [.. kept.Select(sample => logScale + Math.Log(sample.Second))],
            };
    }

    private NamedArrays ToArrays() => new NamedArrays()
        .Add("pool", Pool.ToArrays()).Add("view", View.ToArrays()).Add("wide", Wide.ToArrays())
        .Add("evidence_error", EvidenceError).Add("failed", FailedShare)
        .Add("upstream", Upstream is null ? Array.Empty<double>() : [Upstream.Gap, Upstream.Limit, Upstream.Column]);
}
