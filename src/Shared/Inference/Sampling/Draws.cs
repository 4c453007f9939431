using Wavemend.Inference.Checks;
using Wavemend.Inference.Jobs;

namespace Wavemend.Inference.Sampling;

/// <summary>Equally weighted points of a posterior, with periodic parameters unrolled.</summary>
/// <param name="LogDensities">At each point: see <see cref="Posterior.LogDensity"/>.</param>
internal sealed record Draws(string Sampler, double[][] Points, double[] LogDensities)
{
    /// <summary>The sampler's checks on itself.</summary>
    public IReadOnlyList<Finding> Findings { get; init; } = [];

    /// <summary>−½⟨x − h|x − h⟩ at each point. Only a job's final samples have them.</summary>
    public double[] LogLikelihoods { get; init; } = [];

    public Evidence? Evidence { get; init; }
}
