using MathNet.Numerics.Statistics;
using Wavemend.Inference.Checks;
using Wavemend.Inference.Jobs;
using Wavemend.Inference.Sampling.Walkers;
using Wavemend.Numerics;

namespace Wavemend.Inference.Sampling.Charts;

/// <summary>
/// Samples a chart and measures it at those samples against true calls. If it is accurate they stand. If it is only close, it
/// proposes, and a true call weighs each proposal. That takes no adapting, which costs most where there are many parameters.
/// </summary>
internal sealed class CheckedChartSampler(ChartPosterior target, RandomStream random)
{
    /// <summary>
    /// The largest scatter of the error in ln L. In pure noise it equals the waveform's error, but it is far larger if the model
    /// leaves signal in the residual.
    /// </summary>
    private const double UsableLikelihoodError = 0.08;

    /// <summary>Weighed proposals are costly, so more repeats are allowed than among free ones.</summary>
    private const double MaxRepeatShare = 0.02;

    /// <summary>Weights that are more uneven than this have a tail that a run cannot be trusted to reach.</summary>
    private const double LeastEffectiveShare = 0.3;

    /// <summary>A proposal whose log-weight is this far below the median has missed the valley.</summary>
    private const double MissDepth = 5;

    /// <summary>Where proposals miss the valley, about as much of the posterior is never proposed. This much is JS 0.001.</summary>
    private const double MaxMissedShare = 0.003;

    /// <summary>Proposals are weighed this many at a time, so that a poor chart is given up early.</summary>
    private const int PoolSize = 1000;

    /// <summary>
    /// In u. A wider posterior has its tails beyond the chart's calls. An inaccurate chart cuts them off, and no weight can restore
    /// what is never proposed.
    /// </summary>
    private const double MaxWeighedWidth = 1.4;

    private readonly ChartSampler sampler = new(target, random);

    private Posterior Posterior => target.Posterior;

    /// <param name="countIfWeighed">How many samples to draw if each needs true calls.</param>
    /// <param name="probes">How many true calls measure the chart at the samples.</param>
    /// <exception cref="ChartUnfitException">The chart does not describe this posterior.</exception>
    public Draws Draw(int count, int countIfWeighed, int probes)
    {
        Posterior.Model.Space.Bench.Report(new StageProgress("Sampling by the chart"));
        var (points, weights) = sampler.Draw(Math.Max(count, probes));
        var evidence = Posterior.Evidence(weights.LogMean, weights.LogMeanError);
        return IsAccurateAt(points[..probes])
            ? new Draws("chart", [.. points.Take(count).Select(p => p.Parameters)], [.. points.Take(count).Select(p => p.LogDensity)])
            {
                Evidence = evidence,
            }
            : Weighed(countIfWeighed, evidence);
    }

    /// <summary>The log-densities come from whole waveforms, so this measures what the sketch loses too.</summary>
    private bool IsAccurateAt(ChartPoint[] probes)
    {
        var (space, chart) = (Posterior.Model.Space, target.Chart);
        var calls = Chart.Call(
            space,
            [.. probes.Select(probe => Posterior.Parameters.Valid.Clamp(Posterior.Model.Correction.Twin(probe.Parameters)))],
            (places, waveforms) => chart.Sketch.Of(waveforms)
                .Zip(Posterior.LogDensities([.. places.Select(place => probes[place].Parameters)], waveforms), Tuple.Create));
        return chart.Error([.. probes.Select(probe => probe.U)], [.. calls.Select(call => call.Item1)], space.Device) < Chart.UsableError
            && calls.Zip(probes, (call, probe) => call.Item2 - probe.LogDensity).StandardDeviation() < UsableLikelihoodError;
    }

    private Draws Weighed(int count, Evidence ofChart)
    {
        if (sampler.Width > MaxWeighedWidth)
        {
            throw new ChartUnfitException("the posterior is wider than it");
        }

        var truth = new WalkerTarget(Posterior);
        var (scored, logWeights) = (new List<Walker>(), new List<double>());
        ImportanceWeights weights;
        do
        {
            var pool = sampler.Draw(Math.Min(PoolSize, 2 * count)).Points;
            var calls = truth.Score([.. pool.Select(point => truth.Coordinates(point.Parameters))]);
            scored.AddRange(calls);
            logWeights.AddRange(calls.Zip(pool, (call, point) => call.LogDensity - point.LogDensity));
            weights = new ImportanceWeights(logWeights);
            RequireEven(weights, logWeights);
            Posterior.Model.Space.Bench.Report(
                new StageProgress("Weighing the chart's samples", (int)(count * (1 - weights.RepeatShare(count))), count));
        }
        while (weights.RepeatShare(count) > MaxRepeatShare);

        Walker[] kept = [.. weights.Resample(count, random.Uniform()).Select(index => scored[index])];
        return new Draws("weighed chart", [.. kept.Select(point => truth.Parameters(point.Z))], [.. kept.Select(point => point.LogDensity)])
        {
            Evidence = ofChart with
            {
                LogEvidence = ofChart.LogEvidence + weights.LogMean,
                Error = double.Hypot(ofChart.Error, weights.LogMeanError),
            },
            Findings = [SamplerChecks.OfFailures(truth.FailedShare)],
        };
    }

    private static void RequireEven(ImportanceWeights weights, List<double> logWeights)
    {
        var least = logWeights.Median() - MissDepth;
        var allowed = MaxMissedShare * logWeights.Count;
        if (!(weights.EffectiveCount > LeastEffectiveShare * logWeights.Count)
            || logWeights.Count(log => log < least) > allowed + Math.Sqrt(allowed))
        {
            throw new ChartUnfitException("true calls disagree with it too much");
        }
    }
}
