using Wavemend.Inference.Jobs;
using Wavemend.Numerics;
using Wavemend.Numerics.Algebra;
using static Wavemend.Numerics.Algebra.ArrayAlgebra;

namespace Wavemend.Inference.Sampling.Charts;

/// <summary>Independent samples through a chart, by adaptive importance sampling. Only the closing check calls the model.</summary>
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

    /// <exception cref="ChartUnfitException">The chart does not describe this posterior.</exception>
    public Draws Draw(int count)
    {
        var proposal = Adapt();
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
            Report((int)(count * (1 - weights.RepeatShare(count))), count);
        }
        while (!(weights.RepeatShare(count) <= MaxRepeatShare));

        ChartPoint[] kept = [.. weights.Resample(count, random.Uniform()).Select(index => points[index])];
        Verify(points, kept);
        return new Draws("chart", [.. kept.Select(point => point.Parameters)], [.. kept.Select(point => point.LogDensity)])
        {
            Evidence = target.Posterior.Evidence(weights.LogMean, weights.LogMeanError),
        };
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

    /// <summary>Measures the chart again where it matters: at the samples, against true calls.</summary>
    private void Verify(List<ChartPoint> proposed, ChartPoint[] kept)
    {
        if (proposed.Count(point => !point.Solved) > MaxUnsolvedShare * proposed.Count)
        {
            throw new ChartUnfitException("the learned shift cannot be inverted on it");
        }

        var model = target.Posterior.Model;
        var error = target.Chart.Error(model.Space, [.. kept.Take(Chart.ProbeCount).Select(point => (point.U, model.Correction.Twin(point.Parameters)))]);
        if (!(error < Chart.UsableError))
        {
            throw new ChartUnfitException($"its waveforms are off by {error:G2} over the posterior");
        }
    }

    private void Report(int done, int count) => target.Posterior.Model.Space.Bench.Report(new StageProgress("Sampling by the chart", done, count));
}
