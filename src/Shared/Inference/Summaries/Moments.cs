using System.Numerics.Tensors;

namespace Wavemend.Inference.Summaries;

/// <summary>The mean and standard deviation of values whose spread may be a billionth of their size.</summary>
internal readonly record struct Moments(double Mean, double Sigma)
{
    /// <param name="values">At least one.</param>
    public static Moments Of(double[] values)
    {
        // Differences between nearby numbers are exact, so summing them keeps every digit of the spread.
        var differences = new double[values.Length];
        TensorPrimitives.Subtract(values, values[0], differences);
        var offset = TensorPrimitives.Sum<double>(differences) / values.Length;
        TensorPrimitives.Subtract(differences, offset, differences);
        return new(values[0] + offset, TensorPrimitives.Norm<double>(differences) / Math.Sqrt(values.Length));
    }

    /// <summary>The value's distance from the mean, in σ.</summary>
    public double Standardise(double value) => (value - Mean) / Sigma;

    public double[] Standardise(double[] values)
    {
        var standardised = new double[values.Length];
        TensorPrimitives.Subtract(values, Mean, standardised);
        TensorPrimitives.Divide(standardised, Sigma, standardised);
        return standardised;
    }
}
