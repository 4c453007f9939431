using Wavemend.Inference.Jobs;
using Wavemend.Inference.Sampling;
using Wavemend.Inference.Sampling.Charts;

namespace Wavemend.Inference.Auto;

/// <summary>The posterior on which Evaluate placed a batch. It comes back through Train, to be compared with the next one.</summary>
/// <param name="Chart">Where it was charted.</param>
/// <param name="Twins">The twin of each member of the population, under the correction of that time.</param>
internal sealed record SampledPosterior(ChartSite Chart, IReadOnlyList<double[]> Population, IReadOnlyList<double[]> Twins)
{
    /// <summary>See <see cref="PosteriorSampler.IsTooThin"/>.</summary>
    public bool IsTooThin { get; init; }

    /// <summary>Null if the arrays hold none.</summary>
    public static SampledPosterior? From(NamedArrays arrays) => ChartSite.From(arrays.Part("chart")) is { } chart
        ? new(chart, arrays.Rows("population"), arrays.Rows("twins")) { IsTooThin = arrays.Has("thin") && arrays.Number("thin") != 0 }
        : null;

    public NamedArrays ToArrays() => new NamedArrays()
        .Add("chart", Chart.ToArrays()).Add("population", Population).Add("twins", Twins).Add("thin", IsTooThin ? 1 : 0);
}
