using Wavemend.Waveforms.Models;

namespace Wavemend.Inference.Priors;

/// <summary>The two numbers by which a candidate states a prior, beside the parameter that they are for.</summary>
internal sealed record StatedPrior(double First, double Second, ModelParameter Valid, double Estimate)
{
    /// <summary>The low end of a stated interval, cut to the valid range.</summary>
    public double Low => Math.Max(First, Valid.Low);

    /// <summary>The high end of a stated interval, cut to the valid range.</summary>
    public double High => Math.Min(Second, Valid.High);

    public InvalidInputException Fault(string cause, string fix) => new($"priors.{Valid.Name}", cause, fix);
}
