using Wavemend.Inference.Jobs;
using Wavemend.Inference.Sampling.Mixtures;
using Wavemend.Numerics;
using Wavemend.Numerics.Algebra;

namespace Wavemend.Inference.Sampling.Broad;

/// <summary>
/// Finds every lobe of a broad posterior, by sequential Monte Carlo from the whole prior (Del Moral, Doucet and Jasra 2006). The power of
/// the likelihood rises from 0 in stages, and at each the particles move under a mixture that is fitted to them.
/// </summary>
internal sealed class Tempering(Shapes shapes, RandomStream random)
{
    /// <summary>
    /// The last power. A lobe that lies 5 nat down still has a tenth of the highest one's density there, and the accurate model may raise
    /// it.
    /// </summary>
    public const double LastPower = 0.5;

    /// <summary>Each stage leaves this share of the particles effective.</summary>
    private const double KeptShare = 0.5;

    /// <summary>Particles move until each has done so this often on average.</summary>
    private const double AimedMoves = 1.5;

    private const int MostSweeps = 12, MostStages = 100;

    /// <summary>The stride is tuned to this share of accepted steps.</summary>
    private const double AimedAcceptance = 0.35;

    /// <summary>This share of the steps forget their start, and so carry particles between lobes.</summary>
    private const double LeapShare = 0.25;

    private double stride = 0.8;

    /// <summary>The coordinates of equally weighted shapes, under the likelihood to the <see cref="LastPower"/>.</summary>
    /// <param name="seeds">Known peaks, which join the first points.</param>
    /// <param name="draws">How many random points of the prior those are.</param>
    /// <exception cref="JobFailedException">The model has waveforms almost nowhere in the prior.</exception>
    public double[][] Explore(IReadOnlyList<double[]> seeds, int draws, int particles)
    {
        Report("Trying random points of the whole prior");
        var walkers = shapes.Score(
            [.. seeds.Select(shapes.Coordinates), .. ArrayAlgebra.Tabulate(draws, _ => random.Gaussians(shapes.Indices.Length))]);
        if (walkers.Count(walker => double.IsFinite(walker.LogRatio)) is var usable && usable < Math.Min(particles, draws) / 20)
        {
            throw new JobFailedException($"The approximate model fits at only {usable} of {draws} points of the prior. Narrow the priors.");
        }

        for (var (power, stage) = (0.0, 1); power < LastPower; stage++)
        {
            var next = stage < MostStages ? NextPower(walkers, power, KeptShare * Math.Min(particles, usable)) : LastPower;
            var weights = Weights(walkers, next - power);
            var mixture = MixtureFitting.Fit([.. walkers.Select(walker => walker.U)], weights.Shares, random);
            (power, walkers) = (next, [.. weights.Resample(particles, random.Uniform()).Select(index => walkers[index])]);
            Report("Narrowing from the prior to the posterior", (int)(100 * Math.Sqrt(power / LastPower)));
            for (var (sweep, moves) = (0, 0.0); sweep < MostSweeps && moves < AimedMoves; sweep++)
            {
                moves += Sweep(walkers, mixture, power);
            }
        }

        return [.. walkers.Select(walker => walker.U)];
    }

    private static ImportanceWeights Weights(ScoredShape[] walkers, double rise) =>
        new([.. walkers.Select(walker => rise * walker.LogRatio)]);

    private static double NextPower(ScoredShape[] walkers, double power, double effective)
    {
        var rise = LastPower - power;
        while (Weights(walkers, rise).EffectiveCount < effective && rise > 1e-9)
        {
            rise *= 0.9;
        }

        return rise == LastPower - power ? LastPower : power + rise;
    }

    /// <returns>The share of the particles that moved.</returns>
    private double Sweep(ScoredShape[] walkers, StudentMixture mixture, double power)
    {
        var leaps = Array.ConvertAll(walkers, _ => random.Uniform() < LeapShare);
        var tried = shapes.Score(
            [.. walkers.Select((walker, i) => leaps[i] ? mixture.Draw(random) : mixture.Step(walker.U, stride, random))]);
        double LogWeight(ScoredShape at) => power * at.LogRatio + Shapes.LogPrior(at.U) - Math.Log(mixture.Density(at.U));
        int[] moved =
            [.. Enumerable.Range(0, walkers.Length).Where(i => Math.Log(random.Uniform()) < LogWeight(tried[i]) - LogWeight(walkers[i]))];
        Array.ForEach(moved, i => walkers[i] = tried[i]);
        var acceptance = moved.Count(i => !leaps[i]) / (1.0 + leaps.Count(leap => !leap));
        stride = Math.Min(1, stride * Math.Exp(acceptance - AimedAcceptance));
        return (double)moved.Length / walkers.Length;
    }

    private void Report(string stage, int? percent = null) =>
        shapes.Space.Bench.Report(new StageProgress(stage, percent ?? 0, percent is null ? 0 : 100));
}
