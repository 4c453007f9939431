using MathNet.Numerics.Statistics;
using Wavemend.Numerics.Algebra;
using Wavemend.Waveforms.Signals;

namespace Wavemend.Waveforms.Noise.Estimation;

/// <summary>One channel's noise density, estimated from its own samples, and how well that fixes the posterior's widths.</summary>
/// <param name="Density">Its times count from the window's first sample.</param>
/// <param name="SignalError">The relative standard error of the noise's variance under the signal.</param>
/// <param name="SignalPower">The signal's squared signal-to-noise ratio in this channel, roughly.</param>
internal sealed record NoiseEstimate(NoiseSurface Density, int Segments, double SignalError, double SignalPower)
{
    /// <summary>A periodogram above this many times its bin's mean is a glitch or a signal. Noise passes it once in a thousand.</summary>
    private const double Outlier = 7;

    /// <summary>A bin is smoothed with those within this factor of its frequency, at most.</summary>
    private const double WidestRatio = 1.3;

    /// <summary>
    /// Below the first bin the density is taken to rise at least as fast as f⁻⁴, and at most as f⁻⁶. That lies outside the band, where
    /// too much costs nearly nothing, and too little lets a drift leak in at the edges of gaps.
    /// </summary>
    private const double LeastRise = 4, MostRise = 6;

    /// <summary>A bin holds the signal if the signal adds this share to it.</summary>
    private const double SignalShare = 0.05;

    /// <param name="residual">All that was recorded, with NaN in the gaps, and with the signal taken out of the window.</param>
    /// <param name="signal">What was taken out: the window's samples, or none.</param>
    /// <param name="length">Of a segment, from <see cref="Periodograms.LengthFor"/>.</param>
    /// <returns>Null if the channel holds no noise.</returns>
    public static NoiseEstimate? Of(
        double[] residual, SampleRange window, double[] signal, int length, double stepSeconds, FrequencyGrid grid)
    {
        var segments = new Periodograms(residual, length, stepSeconds);
        int[] inside = [.. Enumerable.Range(0, segments.Starts.Count)
            .Where(s => segments.Starts[s] >= window.Start && segments.Starts[s] + length <= window.End)];
        var own = SignalDensity(signal, length, stepSeconds);
        var (logs, variances, isInsideOnly) = Means(segments.Densities, inside, own);
        if (!Array.TrueForAll(logs, double.IsFinite))
        {
            return null;
        }

        var smoother = new AdaptiveMean(logs, variances, k => 1.0 / (k + Periodograms.FirstBin), Periodograms.BinsPerValue);
        var curve = ArrayAlgebra.Tabulate(logs.Length, k => smoother.Over(Windows(k, logs.Length)));
        var mean = Array.ConvertAll(curve, bin => Math.Exp(bin.Value));
        double Hz(int k) => (k + Periodograms.FirstBin) / (length * stepSeconds);
        var inBand = Enumerable.Range(0, mean.Length).Where(k => Hz(k + 1) > grid.LowHz && Hz(k - 1) < grid.HighHz);
        var change = new SlowChange(segments, mean, [.. inBand.Where(k => !isInsideOnly[k])]);

        var weights = own / mean;
        var middle = change.BlockStarts.Index().MinBy(block => Math.Abs(block.Item - (window.Start + window.End - length) / 2.0)).Index;
        var error = ErrorUnder(weights, curve, k => change.At(middle, k + Periodograms.FirstBin).Variance);
        var knots = Knots(curve);
        double[] times = change.IsSteady
            ? [0]
            : Array.ConvertAll(change.BlockStarts, start => (start + length / 2.0 - window.Start) * stepSeconds);
        var octave = Math.Min(Periodograms.FirstBin, mean.Length - 1);
        var rise = Math.Clamp(Math.Log(mean[0] / mean[octave]) / Math.Log(Hz(octave) / Hz(0)), LeastRise, MostRise);
        var lowestHz = Math.Min(Hz(0) / 2, 1 / grid.DurationSeconds);
        double[][] rows = [.. times.Select((_, block) =>
        {
            var row = knots.ConvertAll(k => mean[k] * Math.Exp(change.At(block, k + Periodograms.FirstBin).Value));
            return (double[])[row[0] * Math.Pow(Hz(0) / lowestHz, rise), .. row];
        })];
        var density = new NoiseSurface(times, [lowestHz, .. knots.Select(Hz)], rows)
        {
            Scatter = Math.Sqrt(curve.Select((bin, k) => bin.Variance + change.At(middle, k + Periodograms.FirstBin).Variance).Median()),
        };
        return new(density.During(0, grid.DurationSeconds), segments.Starts.Count, error, 2 * weights.Sum() * window.Count / length);
    }

    /// <summary>The signal's mean density over the window. It is padded, so that every sample counts alike.</summary>
    private static double[] SignalDensity(double[] signal, int length, double stepSeconds)
    {
        var rows = new Periodograms([.. new double[length], .. signal, .. new double[length]], length, stepSeconds).Densities;
        var hops = Math.Max(1, signal.Length) * 4.0 / length;
        return rows.Combination(Array.ConvertAll(rows, _ => 1 / hops));
    }

    /// <summary>
    /// ln S in each bin, and its variance. A signal that goes on outside the window is still in the data there, so where that shows,
    /// only the window is used.
    /// </summary>
    private static (double[] Logs, double[] Variances, bool[] IsInsideOnly) Means(double[][] densities, int[] inside, double[] signal)
    {
        var (logs, variances, isInsideOnly) = (new double[signal.Length], new double[signal.Length], new bool[signal.Length]);
        for (var k = 0; k < signal.Length; k++)
        {
            var column = densities.Column(k);
            var mean = RobustMean(column);
            variances[k] = Periodograms.SegmentsPerValue / column.Length;
            if (inside.Length > 1 && inside.Length < column.Length && signal[k] > SignalShare * mean)
            {
                var within = RobustMean(Array.ConvertAll(inside, s => column[s]));
                var variance = Periodograms.SegmentsPerValue / inside.Length;
                isInsideOnly[k] = Math.Log(mean / within) > 3 * Math.Sqrt(variance);
                (mean, variances[k]) = isInsideOnly[k] ? (within, variance) : (mean, variances[k]);
            }

            logs[k] = Math.Log(mean) + variances[k] / 2;
        }

        return (logs, variances, isInsideOnly);
    }

    private static double RobustMean(double[] values)
    {
        var limit = Outlier * values.Median() / Math.Log(2);
        var keptShare = 1 - Outlier / (Math.Exp(Outlier) - 1);
        return values.Where(value => value <= limit).Average() / keptShare;
    }

    /// <summary>Windows that are even about a bin in ln f, so that they do not bias a power law.</summary>
    private static IEnumerable<(int, int)> Windows(int k, int bins)
    {
        var (centre, last) = (k + Periodograms.FirstBin, bins - 1 + Periodograms.FirstBin);
        yield return (k, k + 1);
        for (var reach = 1.0; 1 + reach / centre <= WidestRatio; reach *= 1.6)
        {
            var ratio = 1 + reach / centre;
            var first = (int)Math.Round(centre / ratio) - Periodograms.FirstBin;
            if (first >= 0)
            {
                // A sampled series' density is level at the Nyquist frequency, so there the window may be lopsided.
                yield return (first, (int)Math.Min(last, Math.Round(centre * ratio)) + 1 - Periodograms.FirstBin);
            }
        }
    }

    /// <summary>Rows of the table: as close as the curve was smoothed over.</summary>
    private static List<int> Knots(Smoothed[] curve)
    {
        List<int> knots = [0];
        for (var k = 1; k < curve.Length; k++)
        {
            int Spacing(int bin) => (curve[bin].End - curve[bin].First) / 4;
            if (k == curve.Length - 1 || k - knots[^1] >= Math.Min(Spacing(knots[^1]), Math.Min(Spacing(k), Spacing(k + 1))))
            {
                knots.Add(k);
            }
        }

        return knots;
    }

    /// <summary>Errors in the bins that the signal covers average out, as far as they are independent, and leave their variance.</summary>
    private static double ErrorUnder(double[] weights, Smoothed[] curve, Func<int, double> varianceInTime)
    {
        var sums = new double[weights.Length + 1];
        for (var k = 0; k < weights.Length; k++)
        {
            sums[k + 1] = sums[k] + weights[k];
        }

        double random = 0, bias = 0;
        for (var k = 0; k < weights.Length && sums[^1] > 0; k++)
        {
            var shared = (sums[Math.Min(weights.Length, curve[k].End + 1)] - sums[Math.Max(0, curve[k].First - 1)]) / sums[^1];
            random += weights[k] / sums[^1] * (curve[k].Variance * shared + varianceInTime(k));
            bias += weights[k] / sums[^1] * (curve[k].Variance + varianceInTime(k));
        }

        return Math.Sqrt(random) + bias;
    }
}
