using MathNet.Numerics.Statistics;
using Wavemend.Inference.Jobs;
using Wavemend.Numerics;

namespace Wavemend.Inference.Sampling.Charts;

/// <summary>Samples a chart, and lets the samples stand if true calls at some of them agree with it.</summary>
internal sealed class CheckedChartSampler(ChartPosterior target, RandomStream random)
{
    /// <summary>
    /// The largest scatter of the error in ln L. In pure noise it equals the waveform's error, but it is far larger if the model
    /// leaves signal in the residual.
    /// </summary>
    private const double UsableLikelihoodError = 0.08;

    private Posterior Posterior => target.Posterior;

    /// <param name="probes">How many true calls measure the chart at the samples.</param>
    /// <exception cref="ChartUnfitException">The chart does not describe this posterior.</exception>
    public Draws Draw(int count, int probes)
    {
        Posterior.Model.Space.Bench.Report(new StageProgress("Sampling by the chart"));
        var (points, weights) = new ChartSampler(target, random).Draw(Math.Max(count, probes));
        return IsAccurateAt(points[..probes])
            ? new Draws("chart", [.. points.Take(count).Select(p => p.Parameters)], [.. points.Take(count).Select(p => p.LogDensity)])
            {
                Evidence = Posterior.Evidence(weights.LogMean, weights.LogMeanError),
            }
            : throw new ChartUnfitException("true calls disagree with it");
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
}
