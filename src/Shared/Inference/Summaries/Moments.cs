namespace Wavemend.Inference.Summaries;

/// <summary>The mean and standard deviation of values whose spread may be a billionth of their size.</summary>
internal readonly record struct Moments(double Mean, double Sigma)
{
    /// <param name="values">At least one.</param>
    public static Moments Of(double[] values)
    {
        // Differences between nearby numbers are exact, so summing them keeps every digit of the spread.
        var offset = values.Average(value => value - values[0]);
        var variance = values.Average(value => (value - values[0] - offset) * (value - values[0] - offset));
        return new(values[0] + offset, Math.Sqrt(variance));
    }

    public double Standardise(double value) => (value - Mean) / Sigma;
}
