using Wavemend.Inference.Checks;
using Wavemend.Inference.Jobs;
using Wavemend.Numerics;
using Wavemend.Numerics.Algebra;
using static Wavemend.Numerics.Algebra.ArrayAlgebra;

namespace Wavemend.Inference.Sampling.Walkers;

/// <summary>Samples a curved or bounded posterior by Metropolis moves, each decided by a true approximate call.</summary>
internal sealed class WalkerSampler(Posterior posterior, RandomStream random)
{
    public const string Name = "walkers";

    /// <summary>Enough for seeds that are too wide to contract.</summary>
    private const int GrowingSweeps = 9;

    /// <summary>Walkers that come from nearly the same posterior stop sooner, once they have been drawn afresh this often.</summary>
    private const double EnoughRenewals = 1.5;

    /// <summary>With fewer samples, the checks on mixing would fail by chance.</summary>
    private const int LeastDrawn = 4000;

    /// <summary>Walkers move between samples until successive ones correlate by less than this.</summary>
    private const double AimedCorrelation = 0.1;

    private const int MaxThinning = 25;

    /// <summary>Pairs of rounds from which that correlation is measured, to about 0.02.</summary>
    private const int MeasuredPairs = 5;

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
            ensemble.Advance();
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
        var proposals = target.Score(Tabulate(BridgeProposals, _ => move.Draw()));
        double Excess(Walker walker) =>
            double.IsFinite(walker.LogDensity) ? walker.LogDensity - move.LogDensity(walker.Z) : walker.LogDensity;
        (double[], double) Straightened(Walker walker) => (move.Map.Straighten(walker.Z).Y, Excess(walker));

        var guide = Guide.Fit([.. ensemble.Walkers.Select(Straightened)], proposals.Select(Straightened), posterior.Model.Space.Device);
        var guided = new GuidedMove(target, move, guide, ensemble.Step, random);
        var (rounds, thinning) = Pilot(guided, ensemble.Walkers, move.Map);
        var needed = Math.Max(count, LeastDrawn);
        for (var drawn = (rounds.Count - 1) * rounds[0].Length; drawn < needed; drawn += rounds[0].Length)
        {
            posterior.Model.Space.Bench.Report(new StageProgress("Sampling by walkers", drawn, needed));
            rounds.Add(Enumerable.Range(0, thinning).Aggregate(rounds[^1], (walkers, _) => guided.Apply(walkers)));
        }

        Walker[] samples = [.. rounds.Skip(1).SelectMany(round => round)];
        var all = Deliver(samples).Points;
        var drift = Drift.Between(all[..(all.Length / 2)], all[(all.Length / 2)..]);
        var (logIntegral, error) = BridgeEstimate.Of([.. samples.Select(Excess)], [.. proposals.Select(Excess)]);
        return Deliver(samples[..count]) with
        {
            Evidence = posterior.Evidence(logIntegral + posterior.Peak.Frame.LogVolume, error),
            Findings = SamplerChecks.OfWalkers(Correlation(rounds, lag: 1, move.Map), drift, target.FailedShare),
        };
    }

    /// <summary>The first rounds of a chain, and how many moves must lie between two rounds.</summary>
    private (List<Walker[]> Rounds, int Thinning) Pilot(GuidedMove move, Walker[] start, TriangularMap map)
    {
        List<Walker[]> chain = [start];
        for (var thinning = 1; ; thinning++)
        {
            while (chain.Count < thinning + MeasuredPairs)
            {
                chain.Add(move.Apply(chain[^1]));
            }

            if (thinning == MaxThinning || Correlation(chain, thinning, map) < AimedCorrelation)
            {
                return ([.. chain.Where((_, moves) => moves % thinning == 0)], thinning);
            }
        }
    }

    private WalkerEnsemble Grown(int size, IReadOnlyList<double[]>? guess)
    {
        var known = Array.FindAll(
            target.Score([.. (guess ?? []).Select(target.Coordinates)]), walker => double.IsFinite(walker.LogDensity));
        var isCarried = known.Length > guess?.Count / 2;
        var start = isCarried ? Tabulate(size, i => known[i % known.Length]) : new WalkerSeeds(target, random).Draw(size);
        var ensemble = new WalkerEnsemble(target, start, random);
        for (var sweep = 0; sweep < GrowingSweeps && !(isCarried && ensemble.Renewals >= EnoughRenewals); sweep++)
        {
            posterior.Model.Space.Bench.Report(new StageProgress("Spreading the walkers", sweep, GrowingSweeps));
            ensemble.Advance();
        }

        return ensemble;
    }

    /// <summary>The correlation between a walker's rounds that are a lag apart, for the worst of θ, y and the log-density.</summary>
    private double Correlation(List<Walker[]> rounds, int lag, TriangularMap map)
    {
        var features = Threads.Map(
            [.. rounds.SelectMany(round => round)],
            double[] (walker) => [.. posterior.Peak.Frame.UnitRows * walker.Z, .. map.Straighten(walker.Z).Y, walker.LogDensity]);
        var apart = lag * rounds[0].Length;
        return features.Columns().Max(values => MathNet.Numerics.Statistics.Correlation.Pearson(values[..^apart], values[apart..]));
    }

    private Draws Deliver(Walker[] walkers) =>
        new(Name, [.. walkers.Select(walker => target.Parameters(walker.Z))], [.. walkers.Select(walker => walker.LogDensity)]);
}
