using Wavemend.Inference.Corrections;
using Wavemend.Inference.Geometry;
using Wavemend.Inference.Jobs;
using Wavemend.Inference.Sampling;
using Wavemend.Inference.Sampling.Ensemble;
using Wavemend.Numerics;
using Wavemend.Numerics.Algebra;

namespace Wavemend.Fixtures;

/// <summary>
/// The right answer to a trial: Metropolis sampling with a true call of the accurate model at every step, and no surrogate.
/// </summary>
internal static class DirectSampling
{
    public static Draws Of(Trial trial, int count = 10_000)
    {
        var (space, data) = (trial.Exact.Space, trial.Job.Data);
        var model = new CorrectedModel(space, new NoCorrection());
        var posterior = new Posterior(model, data, Peak.Find(model, data, trial.Truth, nearby: null), Posterior.NoiseCorrected(0));
        var sampler = new PosteriorSampler(chart: null, new RandomStream(0, "direct sampling"));
        var draws = sampler.Thorough(posterior, count, sampler.Population(posterior, guess: null).Points);
        return draws with { Points = [.. draws.Points.Select(space.Parameters.ForUser)] };
    }

    /// <summary>The outcome's peak that is nearest to the truth. Direct sampling covers only that one.</summary>
    public static PeakOutcome TruePeak(Trial trial, Outcome outcome) => outcome.Peaks.Where(peak => peak.Samples.Count > 0)
        .MinBy(peak => ((peak.BestFit - trial.Truth) / trial.Space.Parameters.RangeSigmas).Norm);

    /// <summary>
    /// The plain reference, which <see cref="Of"/> is tested against: the ensemble sampler on prior × exp(−½|x − h|²), with every phase
    /// left free to wind. It shares nothing else with the default recipe, and takes many times the calls.
    /// </summary>
    public static double[][] ByEnsemble(Trial trial, int count = 10_000)
    {
        const int Walkers = 64;
        var (space, data, random) = (trial.Exact.Space, trial.Job.Data, new RandomStream(0, "plain sampling"));
        double LogDensity(double[] point) => space.Parameters.Prior.Contains(point)
            ? space.Parameters.LogPrior(point) - space.Approximate.At(point).SquaredDistanceTo(data) / 2
            : double.NegativeInfinity;

        var axes = FisherFrame.Find(space.Approximate, trial.Truth).Frame.Axes;
        var start = ArrayAlgebra.Tabulate(Walkers, _ => trial.Truth + axes * (0.01 * random.Gaussians(trial.Truth.Length)));
        var chain = EnsembleSampler.Run(points => [.. points.Select(LogDensity)], start, new(count, count / 2), random, (_, _) => { });
        return chain.Converged
            ? [.. chain.Samples.Select(space.Parameters.ForUser)]
            : throw new InvalidOperationException("The reference chain did not converge.");
    }
}
