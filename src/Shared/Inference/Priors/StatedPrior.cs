using Wavemend.Waveforms.Models;

namespace Wavemend.Inference.Priors;

/// <summary>The numbers by which a candidate states a prior, beside the parameter that they are for.</summary>
/// <param name="First">The low end, or of a normal prior the mean.</param>
/// <param name="Second">The high end, or σ.</param>
internal sealed record StatedPrior(double First, double Second, ModelParameter Valid, double Estimate)
{
    /// <summary>The whole list, or a table's <c>x</c>.</summary>
    public required double[] Numbers { get; init; }

    /// <summary>A table's <c>density</c>.</summary>
    public double[]? Density { get; init; }

    /// <summary>The low end of a stated interval, cut to the valid range.</summary>
    public double Low => Math.Max(First, Valid.Low);

    /// <summary>The high end of a stated interval, cut to the valid range.</summary>
    public double High => Math.Min(Second, Valid.High);

    public InvalidInputException Fault(string cause, string fix) => new($"priors.{Valid.Name}", cause, fix);
}
