using Wavemend.Inference.Corrections;
using Wavemend.Inference.Sampling;
using Wavemend.Numerics;

namespace Wavemend.Fixtures;

/// <summary>
/// The right answer to a trial: Metropolis sampling with a true call of the accurate model at every step, and no surrogate.
/// </summary>
internal static class DirectSampling
{
    public static Draws Of(Trial trial, int count = 10_000)
    {
        var (space, data) = (trial.Exact.Space, trial.WhitenedData);
        var model = new CorrectedModel(space, new NoCorrection());
        var posterior = new Posterior(model, data, Peak.Find(model, data, trial.Truth, nearby: null), Posterior.NoiseCorrected(0));
        var sampler = new PosteriorSampler(chart: null, new RandomStream(0, "direct sampling"));
        var draws = sampler.Thorough(posterior, count, sampler.Population(posterior, guess: null).Points);
        return draws with { Points = [.. draws.Points.Select(space.Parameters.ForUser)] };
    }
}
