using MathNet.Numerics.Statistics;
using Wavemend.Inference.Jobs;
using Wavemend.Numerics;
using Wavemend.Numerics.Algebra;
using static Wavemend.Numerics.Algebra.ArrayAlgebra;

namespace Wavemend.Inference.Sampling.Walkers;

/// <summary>Starting points spread too widely along a valley: small balls on its trace, doubled stage by stage across it.</summary>
internal sealed class WalkerSeeds(WalkerTarget target, RandomStream random)
{
    /// <summary>A station is chosen with a chance of the posterior to this power, which spreads the seeds 1.7 times too wide.</summary>
    private const double Flattening = 1.0 / 3;

    /// <summary>In σ: about half the distance between stations.</summary>
    private const double JitterAlong = 0.3;

    /// <summary>Seeds are drawn again if they miss the prior, at most this often each on average.</summary>
    private const int MaxTries = 50;

    /// <summary>Seeds are judged against this quantile of their log-densities, which stands for those on the floor.</summary>
    private const double FloorQuantile = 0.9;

    public Walker[] Draw(int count)
    {
        var posterior = target.Posterior;
        var stations = new ValleyTrace(posterior).Stations();
        var chances = new ImportanceWeights([.. stations.Select(station => Flattening * station.Height)]);
        var bends = posterior.Model.Surface.Bends(posterior.Peak.Centre, posterior.Peak.Frame, ValleyTrace.BendStep, target.Dimension);
        double[] widths = [.. bends.Select(bend => Math.Min(1, 1 / Math.Sqrt(bend)))];
        Walker[] Stage(Func<Station, double[], double[]> place) =>
            NearFloor(count, () => place(stations[chances.Resample(1, random.Uniform())[0]], random.Gaussians(target.Dimension)));

        var seeds = Stage((station, y) => target.Coordinates(station.Point + station.Frame.Axes * (widths * y)));
        if (seeds.Length <= target.Dimension)
        {
            throw new JobFailedException(
                "The posterior could not be sampled: its valley leaves the prior or the model's valid range at the peak.");
        }

        for (var all = seeds; widths.Skip(1).Any(width => width < 1);)
        {
            widths = [1, .. widths.Skip(1).Select(width => Math.Min(1, 2 * width))];
            var map = MapFitting.WithWidths(all, 3 * count, widths);
            var wider = Stage((station, y) => map.Bend(y.With(0, target.Coordinates(station.Point)[0] + JitterAlong * y[0])).Z);
            if (wider.Length < count / 4)
            {
                break; // the map has left the valley, so the last stage stands
            }

            (seeds, all) = (wider, [.. all, .. wider]);
        }

        return Tabulate(count, i => seeds[i % seeds.Length]);
    }

    private Walker[] NearFloor(int count, Func<double[]> draw)
    {
        var inside = Enumerable.Range(0, MaxTries * count)
            .Select(_ => draw())
            .Where(z => target.Posterior.Supports(target.Parameters(z)));
        var scored = Array.FindAll(target.Score([.. inside.Take(count)]), walker => double.IsFinite(walker.LogDensity));
        var least = scored.Select(walker => walker.LogDensity).Quantile(FloorQuantile) - WalkerEnsemble.UsefulDepth(target.Dimension);
        return Array.FindAll(scored, walker => walker.LogDensity > least);
    }
}
