namespace Wavemend.Waveforms.Noise.Estimation;

/// <summary>A value of a smoothed curve.</summary>
/// <param name="First">The first of the points that it is the mean of; <paramref name="End"/> is one past the last.</param>
internal readonly record struct Smoothed(double Value, double Variance, int First, int End);

/// <summary>
/// Smooths noisy values as far as they allow: round each point, the window widens while the confidence intervals of all its means
/// still intersect (Goldenshluger and Nemirovski 1997). Smooth parts lose their scatter, and a line or a step stays.
/// </summary>
internal sealed class AdaptiveMean
{
    /// <summary>The intervals' half-width, in σ.</summary>
    private const double Confidence = 2.2;

    private readonly double[] weightSums, valueSums, varianceSums;
    private readonly double pointsPerValue;

    /// <param name="pointsPerValue">How many neighbours are worth one independent point.</param>
    public AdaptiveMean(double[] values, double[] variances, Func<int, double> weight, double pointsPerValue = 1)
    {
        this.pointsPerValue = pointsPerValue;
        weightSums = new double[values.Length + 1];
        valueSums = new double[values.Length + 1];
        varianceSums = new double[values.Length + 1];
        for (var i = 0; i < values.Length; i++)
        {
            weightSums[i + 1] = weightSums[i] + weight(i);
            valueSums[i + 1] = valueSums[i] + weight(i) * values[i];
            varianceSums[i + 1] = varianceSums[i] + weight(i) * weight(i) * variances[i];
        }
    }

    /// <param name="windows">Ever wider ones round one point.</param>
    public Smoothed Over(IEnumerable<(int First, int End)> windows)
    {
        var (low, high) = (double.NegativeInfinity, double.PositiveInfinity);
        Smoothed best = default;
        foreach (var (first, end) in windows)
        {
            var weight = weightSums[end] - weightSums[first];
            var value = (valueSums[end] - valueSums[first]) / weight;
            var overlap = pointsPerValue * (end - first) / (end - first + pointsPerValue - 1);
            var variance = overlap * (varianceSums[end] - varianceSums[first]) / (weight * weight);
            low = Math.Max(low, value - Confidence * Math.Sqrt(variance));
            high = Math.Min(high, value + Confidence * Math.Sqrt(variance));
            if (low > high)
            {
                break;
            }

            // The last window that agrees is already biased, so the value is held within what the narrower ones allow.
            best = new(Math.Clamp(value, low, high), variance, first, end);
        }

        return best;
    }
}
