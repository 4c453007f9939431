using MathNet.Numerics.Statistics;

namespace Wavemend.Inference.Summaries;

/// <summary>One parameter's posterior in four numbers.</summary>
/// <param name="Low">The 5% quantile: the lower end of the 90% interval.</param>
/// <param name="High">The 95% quantile.</param>
/// <param name="Sigma">The standard deviation.</param>
internal sealed record Marginal(double Median, double Low, double High, double Sigma)
{
    /// <param name="values">At least one.</param>
    public static Marginal Of(double[] values)
    {
        double[] sorted = [.. values];
        Array.Sort(sorted);

        // Linear interpolation between neighbouring samples, which is also numpy's default.
        double Quantile(double fraction) => SortedArrayStatistics.QuantileCustom(sorted, fraction, QuantileDefinition.R7);
        return new(Quantile(0.5), Quantile(0.05), Quantile(0.95), Moments.Of(values).Sigma);
    }
}
