using Wavemend.Inference.Geometry;
using Wavemend.Numerics;
using Wavemend.Numerics.Algebra;
using Wavemend.Numerics.Designs;
using static Wavemend.Numerics.Algebra.ArrayAlgebra;

namespace Wavemend.Inference.Search;

/// <summary>Random points from which to climb: over the whole prior where that is affordable, and otherwise around a peak.</summary>
/// <remarks>In a peak's <i>basin</i> a waveform stays within a radian of the peak's, so that a fit climbs to it.</remarks>
/// <param name="Basin">The frame of a basin, cut by the prior.</param>
internal sealed record Scatter(double[][] Points, Frame Basin, bool CoversPrior)
{
    /// <summary>A Gaussian of this share of the signal-to-noise ratio has the volume of a basin.</summary>
    public const double BasinShare = 0.4;

    /// <summary>With this many points a basin, a peak of a tenth of the volume is missed once in twenty thousand times.</summary>
    private const double AimedPointsPerBasin = 100;

    /// <summary>With fewer points a basin, the prior does not count as covered.</summary>
    private const double LeastPointsPerBasin = 10;

    /// <summary>The budget is this many numbers of waveform in all, and at most the calls of one run of the walkers.</summary>
    private const double NumbersBudget = 4e7, MaxPoints = 60_000;

    private const int LeastPoints = 1000;

    /// <summary>Around a peak, these find side lobes out to some hundred basins.</summary>
    private const int NearbyPoints = 3000;

    /// <summary>Fewer would find nothing, and the climbs from them would cost far more than they do.</summary>
    private const int LeastNearbyPoints = 300;

    /// <summary>Side lobes matter up to about this signal-to-noise ratio. Above it, fewer points are spent on them.</summary>
    private const double FaintSnr = 30;

    /// <summary>In basins: the widest spread of the points around a peak.</summary>
    private const double NearbyReach = 50;

    /// <param name="snr">The length of the peak's waveform.</param>
    public static Scatter Around(WaveformSpace space, double[] centre, Frame frame, double snr, RandomStream random)
    {
        var parameters = space.Parameters;
        Frame Widened(double basins) => new Frame(basins * Math.Max(1, BasinShare * snr) * frame.Axes).Constrained(parameters.PriorSigmas);

        var basin = Widened(1);
        var basinsInPrior = Math.Exp(parameters.PriorSigmas.Sum(Math.Log) - basin.LogVolume);
        var budget = Math.Min(MaxPoints, NumbersBudget / space.Approximate.Length);
        if (LeastPointsPerBasin * basinsInPrior <= budget)
        {
            var count = (int)Math.Min(budget, Math.Max(LeastPoints, AimedPointsPerBasin * basinsInPrior));
            var shares = LatinHypercube.Plain(count, centre.Length, halfWidth: 0.5, random);
            double[] InPrior(double[] share) => [.. parameters.Parameters.Select((each, j) => each.Prior.Quantile(0.5 + share[j]))];
            return new([.. shares.Select(InPrior)], basin, CoversPrior: true);
        }

        // Each spread is twice the last, so near lobes are covered as densely as the budget allows, and far ones still have a chance.
        var spreads = Tabulate((int)Math.Log2(NearbyReach) + 1, doubling => Widened(NearbyReach / (1 << doubling)));
        var nearby = (int)(Math.Min(budget, NearbyPoints) * Math.Min(1, FaintSnr / snr));
        var points = Tabulate(
            nearby < LeastNearbyPoints ? 0 : nearby, i => centre + spreads[i % spreads.Length].Axes * random.Gaussians(centre.Length));
        return new(Array.FindAll(points, parameters.Prior.Contains), basin, CoversPrior: false);
    }
}
