using Wavemend.Inference.Sampling;

namespace Wavemend.Inference.Jobs;

/// <summary>An earlier stage's samples of the approximate posterior. They lie inside the prior, in the order of the job's parameters.</summary>
/// <param name="Weights">Above 0, in any unit.</param>
internal sealed record UpstreamSamples(IReadOnlyList<double[]> Points, double[] Weights)
{
    /// <summary>At most this many equally weighted points, and no more than the weights are worth.</summary>
    public double[][] Resampled(int most)
    {
        var weights = new ImportanceWeights(Array.ConvertAll(Weights, Math.Log));
        return Array.ConvertAll(weights.Resample((int)Math.Min(most, Math.Round(weights.EffectiveCount)), 0.5), i => Points[i]);
    }
}
