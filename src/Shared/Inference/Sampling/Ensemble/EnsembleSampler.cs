using Wavemend.Numerics;

namespace Wavemend.Inference.Sampling.Ensemble;

/// <summary>The log of a density, up to a constant, at several points. It is −∞ where the density is zero.</summary>
internal delegate double[] LogDensities(IReadOnlyList<double[]> points);

/// <summary>A further factor of a density, which varies little and costs much.</summary>
/// <param name="Logs">Asked only about points that have passed on the rest of the density.</param>
/// <param name="Moves">How many moves on the rest it accepts or refuses at once (Christen and Fox 2005).</param>
internal sealed record CostlyFactor(LogDensities Logs, int Moves);

/// <summary>When an ensemble stops, and what it delivers.</summary>
/// <param name="Samples">How many samples to return, evenly spaced over the chain.</param>
/// <param name="EffectiveSamples">The chain runs until it is worth this many independent samples.</param>
/// <param name="MaxSteps">It stops unconverged after this many moves of each walker.</param>
internal sealed record EnsembleGoal(int Samples, int EffectiveSamples, int MaxSteps = 100_000);

/// <param name="AutocorrelationTime">In steps, for the slowest coordinate.</param>
/// <param name="Shortfall">The steps that the goal needs, over those that were made.</param>
internal sealed record EnsembleChain(double[][] Samples, int Steps, double AutocorrelationTime, double EffectiveSamples, double Shortfall)
{
    public bool Converged => Shortfall < 1;
}

/// <summary>The affine-invariant ensemble sampler of Goodman and Weare (2010), with the stretch move in two halves.</summary>
/// <remarks>Every random number is drawn on the calling thread, so threads cannot change the chain.</remarks>
internal static class EnsembleSampler
{
    /// <summary>A move scales a walker's distance from another by z, with density ∝ 1/√z between 1/a and a. This is a.</summary>
    private const double Stretch = 2;

    /// <summary>A shorter chain underestimates its own autocorrelation time (Foreman-Mackey et al. 2013 advise 50 times it).</summary>
    private const double ShortestChainTimes = 50;

    /// <summary>This share of the chain is dropped: at least ten autocorrelation times, once it has converged.</summary>
    private const double BurnIn = 0.2;

    private const int FirstSteps = 200;

    /// <summary>Samples a density that takes a batch of points at a time.</summary>
    /// <param name="start">The walkers: over twice as many as the coordinates, spanning them all, where the density is not zero.</param>
    /// <param name="stepped">Told how many steps are done and how many are planned. It may throw to stop the chain.</param>
    public static EnsembleChain Run(
        LogDensities logDensities,
        IReadOnlyList<double[]> start,
        EnsembleGoal goal,
        RandomStream random,
        Action<int, int> stepped,
        CostlyFactor? factor = null)
    {
        ArgumentOutOfRangeException.ThrowIfLessThanOrEqual(start.Count, 2 * start[0].Length);
        var (walkers, logs) = (start.ToArray(), logDensities(start));
        if (!Array.TrueForAll(logs, double.IsFinite))
        {
            throw new ArgumentException("A walker starts where the density is zero or not a number.", nameof(start));
        }

        factor ??= new(points => new double[points.Count], Moves: 1);
        var factors = factor.Logs(start);
        void Advance(Range moving, Range fixedHalf, int moves)
        {
            var (trials, trialLogs) = (walkers.ToArray(), logs.ToArray());
            for (var move = 0; move < moves; move++)
            {
                Move(trials, trialLogs, moving, fixedHalf, logDensities, random);
            }

            int[] moved = [.. Enumerable.Range(0, walkers.Length).Where(i => trials[i] != walkers[i])];
            foreach (var (i, log) in moved.Zip(factor.Logs([.. moved.Select(i => trials[i])])))
            {
                if (log >= factors[i] || Math.Log(random.Uniform()) < log - factors[i])
                {
                    (walkers[i], logs[i], factors[i]) = (trials[i], trialLogs[i], log);
                }
            }
        }

        var history = new List<double[][]>();
        var planned = Math.Min(FirstSteps, goal.MaxSteps);
        while (true)
        {
            while (history.Count < planned)
            {
                var moves = Math.Min(factor.Moves, planned - history.Count);
                Advance(..(walkers.Length / 2), (walkers.Length / 2).., moves);
                Advance((walkers.Length / 2).., ..(walkers.Length / 2), moves);
                history.AddRange(Enumerable.Repeat(walkers.ToArray(), moves));
                stepped(history.Count, planned);
            }

            var chain = Judge(history, goal);
            if (chain.Converged || planned == goal.MaxSteps)
            {
                return chain;
            }

            // An early estimate of the time is poor, so the chain at most triples before the next one.
            planned = (int)Math.Min(goal.MaxSteps, planned * Math.Min(1.1 * chain.Shortfall, 3));
        }
    }

    private static void Move(
        double[][] walkers, double[] logs, Range moving, Range fixedHalf, LogDensities logDensities, RandomStream random)
    {
        var (first, count) = moving.GetOffsetAndLength(walkers.Length);
        var others = walkers[fixedHalf];
        var (proposals, thresholds) = (new double[count][], new double[count]);
        for (var i = 0; i < count; i++)
        {
            var (x, other) = (walkers[first + i], others[random.Index(others.Length)]);
            var z = Math.Pow(1 + (Stretch - 1) * random.Uniform(), 2) / Stretch;
            proposals[i] = new double[x.Length];
            for (var a = 0; a < x.Length; a++)
            {
                proposals[i][a] = other[a] + z * (x[a] - other[a]);
            }

            thresholds[i] = logs[first + i] - (x.Length - 1) * Math.Log(z) + Math.Log(random.Uniform());
        }

        foreach (var (i, log) in logDensities(proposals).Index())
        {
            if (log > thresholds[i])
            {
                (walkers[first + i], logs[first + i]) = (proposals[i], log);
            }
        }
    }

    private static EnsembleChain Judge(List<double[][]> history, EnsembleGoal goal)
    {
        var kept = history[(int)(BurnIn * history.Count)..];
        var walkers = kept[0].Length;
        var time = Enumerable.Range(0, kept[0][0].Length).Max(a => Autocorrelation.Time(kept, a));
        var effective = (double)walkers * kept.Count / time;
        var shortfall = Math.Max(goal.EffectiveSamples / effective, ShortestChainTimes * time / history.Count);

        // Each walker in turn, so that two samples of one walker are as many steps apart as they can be.
        double[][] samples =
            [.. Enumerable.Range(0, goal.Samples).Select(i => kept[(int)((long)i * kept.Count / goal.Samples)][i % walkers])];
        return new(samples, history.Count, time, effective, shortfall);
    }
}
