using Wavemend.Numerics;

namespace Wavemend.Inference.Sampling.Walkers;

/// <summary>Many free moves through a <see cref="Guide"/>, and then one true call that accepts or refuses them all.</summary>
/// <remarks>
/// The surrogate transition of Liu (2001). A wrong guide costs refusals, and the chain's target stays the true posterior.
/// </remarks>
internal sealed class GuidedMove(WalkerTarget target, StudentMove plain, Guide guide, double step, RandomStream random)
{
    /// <summary>
    /// Where the map serves at all, these leave little memory of the start, and together cost a tenth of a fast waveform.
    /// </summary>
    private const int FreeMoves = 12;

    /// <summary>One free move in three takes half the step.</summary>
    private const int ShortOdds = 3;

    /// <summary>The guide cannot know a tail that it has not seen. So one walker in this many also tries a wide move without it.</summary>
    private const int ScoutOdds = 4;

    /// <summary>Moves every walker once.</summary>
    public Walker[] Apply(Walker[] walkers)
    {
        var moved = Guided(walkers);
        int[] scouts = [.. Enumerable.Range(0, moved.Length).Where(_ => random.Index(ScoutOdds) == 0)];
        foreach (var (i, scout) in scouts.Zip(plain.Apply([.. scouts.Select(i => moved[i])], step, isBold: true).Walkers))
        {
            moved[i] = scout;
        }

        return moved;
    }

    private Walker[] Guided(Walker[] walkers)
    {
        var proposals = Threads.Map(
            [.. walkers.Select(walker => (walker.Z, Random: random.Branch($"free moves {random.Index(int.MaxValue)}")))],
            start => Propose(start.Z, start.Random));
        var scored = target.Score([.. proposals.Select(proposal => proposal.Z)]);
        return [.. walkers.Select((walker, i) =>
            Math.Log(random.Uniform()) < scored[i].LogDensity - walker.LogDensity + proposals[i].LogRatio ? scored[i] : walker)];
    }

    /// <summary>
    /// Where the free moves end, and the log of the Hastings factor: the guide's density in z at the start over that there.
    /// </summary>
    private (double[] Z, double LogRatio) Propose(double[] z, RandomStream own)
    {
        var (y, logVolume) = plain.Map.Straighten(z);
        var logDensity = guide.LogDensity(y);
        var atStart = logDensity - logVolume;
        for (var move = 0; move < FreeMoves; move++)
        {
            var (next, logRatio) = StudentMove.Propose(y, own.Index(ShortOdds) == 0 ? step / 2 : step, own);
            var trial = guide.LogDensity(next);
            if (Math.Log(own.Uniform()) < trial - logDensity + logRatio
                && plain.Map.Bend(next) is var bent && target.Posterior.Supports(target.Parameters(bent.Z)))
            {
                (y, logDensity, z, logVolume) = (next, trial, bent.Z, bent.LogVolume);
            }
        }

        return (z, atStart - (logDensity - logVolume));
    }
}
