namespace Wavemend.Inference.Jobs;

/// <summary>
/// An earlier stage's samples of the approximate posterior. They lie inside the prior, in the order of the job's parameters.
/// </summary>
/// <param name="Weights">Above 0, in any unit.</param>
internal sealed record UpstreamSamples(IReadOnlyList<double[]> Points, double[] Weights)
{
    /// <summary>The log of that stage's evidence over that of noise alone, if it is known.</summary>
    public double? LogBayesFactor { get; init; }

    public double EffectiveCount => Math.Pow(Weights.Sum(), 2) / Weights.Sum(weight => weight * weight);
}
