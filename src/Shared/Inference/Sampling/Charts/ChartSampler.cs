using Wavemend.Numerics;
using Wavemend.Numerics.Algebra;
using static Wavemend.Numerics.Algebra.ArrayAlgebra;

namespace Wavemend.Inference.Sampling.Charts;

/// <summary>Independent samples of a chart's own posterior, by adaptive importance sampling. It never calls the model.</summary>
internal sealed class ChartSampler(ChartPosterior target, RandomStream random)
{
    private const int AdaptationRounds = 3;

    /// <summary>This many proposals for each dimension fix the widths to about 5%.</summary>
    private const int AdaptationPointsPerDimension = 250;

    /// <summary>With fewer effective points a covariance means nothing.</summary>
    private const int LeastEffectivePoints = 30;

    /// <summary>Proposals are drawn until at most this share of the samples are repeats.</summary>
    private const double MaxRepeatShare = 0.002;

    /// <summary>A posterior that needs more proposals than this for each sample is far from a Gaussian in u.</summary>
    private const int MaxProposalsPerSample = 50;

    /// <summary>Points whose θ cannot be found are left out, which is harmless while they are this rare.</summary>
    private const double MaxUnsolvedShare = 1e-3;

    private GaussianMixture? adapted;

    /// <summary>The posterior's standard deviation in u along its widest axis.</summary>
    public double Width => (adapted ??= Adapt()).Width;

    /// <returns>The samples, and the weights of all the proposals, whose mean is the posterior's integral.</returns>
    /// <exception cref="ChartUnfitException">The posterior cannot be sampled this way.</exception>
    public (ChartPoint[] Points, ImportanceWeights Weights) Draw(int count)
    {
        var proposal = adapted ??= Adapt();
        var (points, logWeights) = (new List<ChartPoint>(), new List<double>());
        ImportanceWeights weights;
        do
        {
            if (points.Count > MaxProposalsPerSample * Math.Max(count, AdaptationPointsPerDimension))
            {
                throw new ChartUnfitException("too few of its proposals are kept");
            }

            var pool = Propose(proposal, Math.Max(count / 2, AdaptationPointsPerDimension * target.Dimension));
            points.AddRange(pool.Select(proposed => proposed.Point));
            logWeights.AddRange(pool.Select(proposed => proposed.LogWeight));
            weights = new ImportanceWeights(logWeights);
        }
        while (!(weights.RepeatShare(count) <= MaxRepeatShare));

        return points.Count(point => !point.Solved) <= MaxUnsolvedShare * points.Count
            ? ([.. weights.Resample(count, random.Uniform()).Select(index => points[index])], weights)
            : throw new ChartUnfitException("the learned shift cannot be inverted on it");
    }

    private GaussianMixture Adapt()
    {
        var proposal = new GaussianMixture(new double[target.Dimension], SmallMatrices.Identity(target.Dimension));
        for (var round = 0; round < AdaptationRounds; round++)
        {
            var pool = Propose(proposal, AdaptationPointsPerDimension * target.Dimension);
            var weights = new ImportanceWeights([.. pool.Select(proposed => proposed.LogWeight)]);
            proposal = weights.EffectiveCount > Math.Max(LeastEffectivePoints, 2 * target.Dimension)
                ? GaussianMixture.Fit([.. pool.Select(proposed => proposed.Point.U)], weights.Shares)
                : throw new ChartUnfitException("the posterior is far from a Gaussian on it");
        }

        return proposal;
    }

    private (ChartPoint Point, double LogWeight)[] Propose(GaussianMixture proposal, int count)
    {
        target.Posterior.Model.Space.Bench.Cancellation.ThrowIfCancellationRequested();
        return Threads.Map(Tabulate(count, _ => proposal.Draw(random)), u =>
        {
            var point = target.At(u);
            return (point, point.LogDensity + point.LogVolume - proposal.LogDensity(u));
        });
    }
}
