using System.Numerics;
using Wavemend.Inference;
using Wavemend.Inference.Jobs;
using Wavemend.Numerics;
using Wavemend.Numerics.Algebra;
using Wavemend.Waveforms.Noise;

namespace Wavemend.Fixtures.Ground;

/// <summary>
/// A merger of <see cref="GroundModel"/> in Gaussian noise. The approximate model lacks the accurate one's higher harmonics.
/// </summary>
internal static class GroundEvent
{
    /// <summary>Its harmonics leave a remainder of one to a few σ, as IMRPhenomXHM's do on GW150914.</summary>
    public static GroundModel Usual { get; } = new(Harmonics: 0.6);

    /// <summary>Seven parameters, with the sky known: still broad, and three times as fast as all eleven.</summary>
    public static int[] KnownSky { get; } = [0, 1, 2, 3, GroundModel.Distance, GroundModel.Phase, GroundModel.Time];

    /// <summary>The one event of the tests.</summary>
    public static Trial Small(GroundModel accurate) => Make(seed: 1003, accurate, free: KnownSky).With(new() { Seed = 1, Samples = 4000 });

    /// <summary>A source drawn from the prior until its signal-to-noise ratio lies in a range.</summary>
    /// <param name="free">The parameters to infer. The default is all eleven.</param>
    public static Trial Make(int seed, GroundModel accurate = null, double leastSnr = 12, double mostSnr = 40, int[] free = null)
    {
        accurate ??= Usual;
        free ??= [.. Enumerable.Range(0, GroundModel.Parameters.Count)];
        var (random, grid) = (new RandomStream(seed, nameof(GroundEvent)), GroundModel.Grid);
        var whitening = new StationaryWhitening(grid, [.. Enumerable.Repeat(4 / grid.DurationSeconds, 2 * grid.Bins)])
        {
            Layout = WhitenedLayout.Of(new(grid, ["H1", "L1"], null)),
        };
        double[] source;
        do
        {
            source = [.. GroundModel.Parameters.Select(parameter => parameter.Prior.Quantile(random.Uniform()))];
        }
        while (whitening.Whiten(accurate.Waveform(source)).Norm is var snr && (snr < leastSnr || snr > mostSnr));

        Func<double[], Complex[]> Bound(GroundModel model) =>
            point => model.Waveform(free.Index().Aggregate(source, (all, one) => all.With(one.Item, point[one.Index])));
        var (truth, signal) = (Array.ConvertAll(free, j => source[j]), accurate.Waveform(source));
        var templates = new TemplateFamily(
            [.. free.Select(j => GroundModel.Parameters[j])], new FunctionGenerator(Bound(new())), grid, whitening);
        var job = new Job(templates, whitening.Whiten(signal) + random.Gaussians(whitening.Length), truth, new() { Seed = seed });
        return new(job with { Start = CandidateSearch.BestFit(job, signal, Trial.Bench()) }, Bound(accurate), truth);
    }
}
