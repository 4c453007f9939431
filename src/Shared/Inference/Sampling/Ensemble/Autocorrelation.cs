using System.Numerics.Tensors;

namespace Wavemend.Inference.Sampling.Ensemble;

/// <summary>The integrated autocorrelation time τ = 1 + 2Σρ(lag) of an ensemble: the steps that one independent sample costs.</summary>
internal static class Autocorrelation
{
    /// <summary>The sum ends at the first lag beyond this many τ, after which it would gather only noise (Sokal 1997).</summary>
    private const double WindowTimes = 5;

    /// <summary>ρ is smooth, so lags may grow by an eighth each time and be summed as trapezoids.</summary>
    private const int LagGrowth = 8;

    /// <remarks>
    /// The mean is the whole ensemble's, not each walker's, so walkers that are stuck apart give a long time instead of none.
    /// </remarks>
    /// <param name="steps">The walkers after each step.</param>
    public static double Time(IReadOnlyList<double[][]> steps, int coordinate)
    {
        var walkers = steps[0].Length;
        double[] values = [.. steps.SelectMany(step => step, (_, walker) => walker[coordinate])];
        TensorPrimitives.Subtract(values, values[0], values); // a posterior may be 10⁻⁸ as wide as its values
        TensorPrimitives.Subtract(values, TensorPrimitives.Average<double>(values), values);
        double Covariance(int lag) =>
            TensorPrimitives.Dot<double>(values.AsSpan(lag * walkers), values.AsSpan(..^(lag * walkers))) / (steps.Count - lag);

        var (variance, time, last) = (Covariance(0), 0.0, (Lag: 0, Correlation: 1.0));
        for (var lag = 1; lag < steps.Count && last.Lag <= WindowTimes * time; lag += Math.Max(1, lag / LagGrowth))
        {
            var correlation = Covariance(lag) / variance;
            time += (lag - last.Lag) * (correlation + last.Correlation);
            last = (lag, correlation);
        }

        // Without an end to the window, the chain is too short to tell: it may hold just one sample for each walker.
        return last.Lag > WindowTimes * time ? Math.Max(time, 1) : steps.Count;
    }
}
