using Wavemend.Inference.Checks;
using Wavemend.Inference.Jobs;
using Wavemend.Inference.Sampling.Charts;
using Wavemend.Inference.Sampling.Mixtures;
using Wavemend.Inference.Sampling.Outlines;
using Wavemend.Inference.Sampling.Walkers;
using Wavemend.Numerics;

namespace Wavemend.Inference.Sampling;

/// <summary>Samples by the cheapest way that holds: a chart, then a mixture along the peak's outline, then walkers.</summary>
/// <param name="outline">Without it, there is no mixture.</param>
/// <param name="hasTails">Whether the outline shows mass where a sampler that starts at the peak would not go.</param>
/// <param name="openChart">Called for each use. A job keeps a sampler for each of its peaks, and could not hold all their charts.</param>
internal sealed class PosteriorSampler(Func<Chart?> openChart, RandomStream random, Outline? outline = null, bool hasTails = false)
{
    /// <summary>Enough to give a posterior's means and widths to 0.07σ, and to reach its tails at about 3σ.</summary>
    public const int PopulationSize = 200;

    /// <summary>The fewest that give legible contours.</summary>
    private const int RoughCount = 1600;

    /// <summary>These measure a chart's error to 25%, which is enough for samples that no verdict vouches for.</summary>
    private const int FewProbes = 8;

    private readonly RandomStream proposals = random.Branch("mixture");
    private readonly Adaptation adaptation = new();

    public PosteriorSampler(Chart? chart, RandomStream random, Outline? outline = null, bool hasTails = false)
        : this(() => chart, random, outline, hasTails)
    {
    }

    /// <summary>
    /// Whether the valley is too thin for a mixture. Set it if an earlier look has shown that, which takes thousands of calls.
    /// </summary>
    public bool IsTooThin
    {
        get => adaptation.IsGivenUp;
        init => adaptation.IsDone = value;
    }

    /// <summary>A first look at a posterior.</summary>
    /// <param name="guess">A population of a posterior that is nearly the same, if there is one.</param>
    public Draws Population(Posterior posterior, IReadOnlyList<double[]>? guess) =>
        ByChart(posterior, PopulationSize, PopulationSize, FewProbes)
        ?? Mixture(posterior)?.Population(PopulationSize)
        ?? new WalkerSampler(posterior, random).Population(PopulationSize, guess);

    /// <summary>Samples that are nearly independent, with the evidence.</summary>
    public Draws Thorough(Posterior posterior, int count, IReadOnlyList<double[]> population) =>
        ByChart(posterior, count, count, Chart.ProbeCount)
        ?? Mixture(posterior)?.Draw(count)
        ?? new WalkerSampler(posterior, random).Thorough(count, population);

    /// <summary>
    /// Samples that are good enough to plot. They are fewer than asked for if each costs calls, and make no claim to have mixed.
    /// </summary>
    public Draws Rough(Posterior posterior, int count, IReadOnlyList<double[]>? guess) =>
        ByChart(posterior, count, Math.Min(count, RoughCount), FewProbes)
        ?? Mixture(posterior)?.Draw(Math.Min(count, RoughCount))
        ?? new WalkerSampler(posterior, random).Rough(PopulationSize, Math.Min(count, RoughCount), guess);

    private MixtureSampler? Mixture(Posterior posterior) => outline is null ? null : new(posterior, outline, proposals, adaptation);

    private Draws? ByChart(Posterior posterior, int count, int countIfCostly, int probes)
    {
        try
        {
            var draws = openChart() is not { } chart
                ? null
                : new CheckedChartSampler(new ChartPosterior(chart, posterior), random).Draw(count, countIfCostly, probes);
            return draws is not null && hasTails && outline?.Missed(draws.Points, posterior).Share >= EdgeCheck.MaxLostShare
                ? throw new ChartUnfitException("it does not reach the posterior's tails")
                : draws;
        }
        catch (ChartUnfitException reason)
        {
            posterior.Model.Space.Bench.Report(new StageProgress($"The chart does not serve: {reason.Message}"));
            return null;
        }
    }
}
