using Wavemend.Inference.Checks;
using Wavemend.Inference.Jobs;
using Wavemend.Numerics;
using Wavemend.Numerics.Algebra;
using static Wavemend.Numerics.Algebra.ArrayAlgebra;

namespace Wavemend.Inference.Sampling.Walkers;

/// <summary>Samples a curved or bounded posterior by Metropolis moves, with a true approximate call for each.</summary>
internal sealed class WalkerSampler(Posterior posterior, RandomStream random)
{
    public const string Name = "walkers";

    /// <summary>Enough for seeds that are too wide to contract.</summary>
    private const int GrowingSweeps = 9;

    /// <summary>With fewer samples, the checks on mixing would fail by chance.</summary>
    private const int LeastDrawn = 4000;

    /// <summary>Walkers move between samples until successive ones correlate by less than this.</summary>
    private const double AimedCorrelation = 0.1;

    private const int MaxThinning = 25;

    /// <summary>Enough for an error of a few hundredths in the log evidence.</summary>
    private const int BridgeProposals = 2000;

    private readonly WalkerTarget target = new(posterior);

    /// <param name="guess">Points of nearly the same posterior; without them the walkers start along its traced valley.</param>
    public Draws Population(int size, IReadOnlyList<double[]>? guess) => Deliver(Grown(size, guess).Walkers);

    /// <summary>A few more sweeps of a population, all kept.</summary>
    public Draws Rough(int size, int count, IReadOnlyList<double[]>? guess)
    {
        var ensemble = Grown(size, guess);
        var rounds = Tabulate((count + size - 1) / size, _ =>
        {
            ensemble.Grow(1);
            return ensemble.Walkers;
        });
        return Deliver([.. rounds.SelectMany(round => round).Take(count)]);
    }

    /// <summary>
    /// Doubles the population, freezes the map so that the chain is exact, and thins it until its samples are nearly independent.
    /// </summary>
    public Draws Thorough(int count, IReadOnlyList<double[]> population)
    {
        var ensemble = Grown(2 * population.Count, population);
        var move = ensemble.Freeze();
        List<Walker[]> rounds = [ensemble.Walkers];
        Walker[] Advance(Walker[] walkers, int moves) => move.Apply(walkers, moves % 3 < 2 ? ensemble.Step : ensemble.Step / 2).Walkers;

        var (thinning, moved) = (0, rounds[0]);
        while (thinning < MaxThinning && (thinning == 0 || !(Correlation([rounds[0], moved], move.Map) < AimedCorrelation)))
        {
            moved = Advance(moved, thinning++);
        }

        rounds.Add(moved);
        var needed = Math.Max(count, LeastDrawn);
        for (var drawn = moved.Length; drawn < needed; drawn += moved.Length)
        {
            posterior.Model.Space.Bench.Report(new StageProgress("Sampling by walkers", drawn, needed));
            rounds.Add(Enumerable.Range(0, thinning).Aggregate(rounds[^1], Advance));
        }

        Walker[] samples = [.. rounds.Skip(1).SelectMany(round => round)];
        var all = Deliver(samples).Points;
        var drift = Drift.Between(all[..(all.Length / 2)], all[(all.Length / 2)..]);
        return Deliver(samples[..count]) with
        {
            Evidence = Evidence(samples, move),
            Findings = SamplerChecks.OfWalkers(Correlation(rounds, move.Map), drift, target.FailedShare),
        };
    }

    private WalkerEnsemble Grown(int size, IReadOnlyList<double[]>? guess)
    {
        var known = Array.FindAll(
            target.Score([.. (guess ?? []).Select(target.Coordinates)]), walker => double.IsFinite(walker.LogDensity));
        var start = known.Length > guess?.Count / 2
            ? Tabulate(size, i => known[i % known.Length])
            : new WalkerSeeds(target, random).Draw(size);
        var ensemble = new WalkerEnsemble(target, start, random);
        ensemble.Grow(GrowingSweeps);
        return ensemble;
    }

    /// <summary>The correlation between a walker's successive rounds, for the worst of θ, y and the log-density.</summary>
    private double Correlation(IReadOnlyList<Walker[]> rounds, TriangularMap map)
    {
        double[][] Features(IEnumerable<Walker[]> part) => part.SelectMany(round => round)
            .Select(walker => (double[])[.. posterior.Peak.Frame.UnitRows * walker.Z, .. map.Straighten(walker.Z).Y, walker.LogDensity])
            .ToArray().Columns();
        return Features(rounds.SkipLast(1)).Zip(Features(rounds.Skip(1)), MathNet.Numerics.Statistics.Correlation.Pearson).Max();
    }

    private Evidence Evidence(Walker[] samples, StudentMove move)
    {
        double[] LogRatios(Walker[] walkers) =>
            [.. walkers.Select(walker =>
                double.IsFinite(walker.LogDensity) ? walker.LogDensity - move.LogDensity(walker.Z) : double.NegativeInfinity)];
        var (logIntegral, error) =
            BridgeEstimate.Of(LogRatios(samples), LogRatios(target.Score(Tabulate(BridgeProposals, _ => move.Draw()))));
        return posterior.Evidence(logIntegral + posterior.Peak.Frame.LogVolume, error);
    }

    private Draws Deliver(Walker[] walkers) =>
        new(Name, [.. walkers.Select(walker => target.Parameters(walker.Z))], [.. walkers.Select(walker => walker.LogDensity)]);
}
