using Wavemend.Inference.Checks;
using Wavemend.Inference.Jobs;

namespace Wavemend.Inference.Sampling;

/// <summary>Equally weighted points of a posterior, with periodic parameters unrolled.</summary>
/// <param name="LogDensities">Of the posterior at each point, up to one constant.</param>
internal sealed record Draws(string Sampler, double[][] Points, double[] LogDensities)
{
    /// <summary>The sampler's checks on itself.</summary>
    public IReadOnlyList<Finding> Findings { get; init; } = [];

    public Evidence? Evidence { get; init; }
}
