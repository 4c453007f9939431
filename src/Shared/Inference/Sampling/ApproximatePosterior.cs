using Wavemend.Inference.Corrections;
using Wavemend.Inference.Geometry;
using Wavemend.Inference.Jobs;
using Wavemend.Inference.Sampling.Charts;
using Wavemend.Inference.Sampling.Outlines;
using Wavemend.Inference.Sampling.Walkers;
using Wavemend.Numerics;
using Wavemend.Waveforms.Models;

namespace Wavemend.Inference.Sampling;

/// <summary>The posterior that the approximate model gives uncorrected. It shows the bias, and no verdict rests on it.</summary>
internal static class ApproximatePosterior
{
    /// <summary>Enough for smooth contours, and for medians good to 0.02σ.</summary>
    public const int SampleCount = 4000;

    /// <param name="bestFit">The approximate model's best fit, with its frame.</param>
    /// <param name="site">The job's chart, which serves here too if it is near enough.</param>
    /// <param name="tails">The peak's outline, if a chart alone may not hold it.</param>
    /// <param name="territory">Whether a point is this peak's own, if another is near.</param>
    /// <returns>
    /// No samples if it cannot be sampled. They are rough if walkers drew them, whose short run shows nothing of its mixing.
    /// </returns>
    public static (double[][] Points, bool IsRough) Sample(
        WaveformSpace space,
        double[] data,
        double[] bestFit,
        Frame frame,
        ChartSite? site,
        long seed,
        Outline? tails = null,
        Func<double[], bool>? territory = null)
    {
        try
        {
            var model = new CorrectedModel(space, new NoCorrection());
            var posterior = new Posterior(model, data, Peak.At(model, bestFit, frame), Posterior.NoiseCorrected(0))
            {
                Territory = territory,
            };
            var chart = ChartSite.Near(space, bestFit, frame, site).Open(space, data, seed);
            space.Bench.Report(new StageProgress("Sampling the uncorrected posterior"));
            var sampler = new PosteriorSampler(chart, new RandomStream(seed, "approximate posterior"), tails, hasTails: true);
            var draws = sampler.Rough(posterior, SampleCount, null);
            return (draws.Points, draws.Sampler == WalkerSampler.Name);
        }
        catch (Exception fault) when (fault is JobFailedException or WaveformException)
        {
            space.Bench.Report(new StageProgress($"The uncorrected posterior could not be sampled: {fault.Message}"));
            return ([], false);
        }
    }
}
