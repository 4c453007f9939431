using System.Numerics;
using Wavemend.Inference.Corrections;
using Wavemend.Inference.Geometry;
using Wavemend.Inference.Jobs;
using Wavemend.Inference.Sampling;
using Wavemend.Inference.Sampling.Charts;
using Wavemend.Numerics;
using Wavemend.Numerics.Algebra;

namespace Wavemend.Fixtures;

public enum Trouble
{
    WrongPeak,
    WrongNoiseLevel,
    Glitch,
    SecondSource,
    NoisyModel,
    DiscontinuousModel,
    SmallBudget,
}

/// <summary>A job that has been spoiled on purpose, by anything from a harmless amount to a gross one.</summary>
/// <param name="Pieces">Smooth accurate models, each with where it holds. The spoiled one is these, up to its noise.</param>
internal sealed record BadJob(Trial Trial, (Func<double[], Complex[]> Model, Func<double[], bool> Holds)[] Pieces, string Detail)
{
    private const int ReferenceSamples = 20_000;

    public static BadJob Make(Trouble trouble, Injection source, int seed)
    {
        var random = new RandomStream(seed, $"{trouble}");
        double LogUniform(double low, double high) => low * Math.Pow(high / low, random.Uniform());
        var level = trouble == Trouble.WrongNoiseLevel ? LogUniform(0.5, 3) : 1;
        var trial = (source with { NoiseSeed = seed, NoiseScale = level }).Prepare()
            .With(new JobSettings { Seed = seed, MaxAccurateCalls = 50 });
        var (space, smooth, dimension) = (trial.Space, trial.Accurate, trial.Truth.Length);
        var (frame, tangents) = FisherFrame.Find(trial.Exact.Space.Approximate, trial.Truth);
        var snr = space.Whitening.Whiten(smooth(trial.Truth)).Norm;
        Complex[] Plus(Complex[] spectrum, double[] whitened) => [.. spectrum.Zip(space.Whitening.Colour(whitened), Complex.Add)];
        Trial Adding(double[] whitened) => trial with { Job = trial.Job with { Data = trial.Job.Data + whitened } };
        BadJob Smooth(Trial spoiled, string detail) => new(spoiled, [(smooth, _ => true)], detail);

        // A point whose waveform is off by this many radians, reached along the thinnest axis and a little of the others.
        double[] Dephased(double[] from, double radians) => space.Parameters.Prior.Clamp(
            from + frame.Axes * random.Gaussians(dimension).With(
                random.Index(2) + dimension - 3, radians * snr * (2 * random.Index(2) - 1)));

        switch (trouble)
        {
            case Trouble.WrongPeak when LogUniform(1.5, 20) is var radians:
                return Smooth(trial.WithEstimate(Dephased(trial.Job.Start, radians)), $"{radians:G2} rad off");
            case Trouble.Glitch when (LogUniform(5, 100), random.Uniform()) is var (strength, time):
                double[] pulse =
                    [.. Enumerable.Range(0, space.Whitening.Length).Select(i => Math.Cos(Math.Tau * (time * (i / 2) + i % 2 / 4.0)))];
                return Smooth(Adding(strength / pulse.Norm * pulse), $"SNR {strength:G2}");
            case Trouble.SecondSource when (LogUniform(0.03, 0.9), LogUniform(1, 20)) is var (ratio, radians):
                var second = space.Whitening.Whiten(smooth(Dephased(trial.Truth, radians)));
                return Smooth(Adding(ratio * snr / second.Norm * second), $"{ratio:G2} as loud, {radians:G2} rad off");
            case Trouble.NoisyModel when LogUniform(0.03, 3) is var norm:
                double[] Jitter(double[] point) =>
                    norm / Math.Sqrt(space.Whitening.Length)
                        * new RandomStream(seed, string.Join(' ', point)).Gaussians(space.Whitening.Length);
                return Smooth(trial with { Accurate = point => Plus(smooth(point), Jitter(point)) }, $"norm {norm:G2}");
            case Trouble.DiscontinuousModel
                when (LogUniform(0.2, 10), random.Index(dimension), 5 * random.Uniform() - 2.5) is var (size, j, place):
                var direction = tangents.Combination(random.Gaussians(dimension));
                var edge = trial.Truth[j] + place * frame.Sigmas[j];
                bool Beyond(double[] point) => Math.Sign(point[j] - edge) == Math.Sign(place);
                Complex[] Jumped(double[] point) => Plus(smooth(point), size / direction.Norm * direction);
                return new(
                    trial with { Accurate = point => Beyond(point) ? Jumped(point) : smooth(point) },
                    [(smooth, point => !Beyond(point)), (Jumped, Beyond)],
                    $"a jump of {size:G2} at {place:F1}σ in {space.Parameters.Parameters[j].Name}");
            case Trouble.SmallBudget when 1 + random.Index(14) is var budget:
                return Smooth(trial.With(trial.Job.Settings with { MaxAccurateCalls = budget }), $"{budget} calls");
            default:
                return Smooth(trial, $"{level:G2} times the noise");
        }
    }

    /// <summary>
    /// The accurate model's own posterior about the truth: each smooth piece is sampled alone, and weighed by its evidence.
    /// </summary>
    public double[][] Reference()
    {
        var (data, random) = (Trial.Job.Data, new RandomStream(0, "reference"));
        var (points, logWeights) = (new List<double[]>(), new List<double>());
        foreach (var (piece, holds) in Pieces)
        {
            var space = (Trial with { Accurate = piece }).Exact.Space;
            var model = new CorrectedModel(space, new NoCorrection());
            var posterior = new Posterior(model, data, Peak.Find(model, data, Trial.Truth, nearby: null), Posterior.NoiseCorrected(0));
            var site = new ChartSite(posterior.Peak.Centre, posterior.Peak.Frame);
            var sampler = new PosteriorSampler(site.Open(space, posterior.Data, seed: 0), random);
            var draws = sampler.Thorough(posterior, ReferenceSamples, sampler.Population(posterior, guess: null).Points);
            var kept = Array.FindAll(draws.Points, point => holds(point));
            points.AddRange(kept.Select(space.Parameters.ForUser));
            logWeights.AddRange(kept.Select(_ => draws.Evidence.LogEvidence));
        }

        return [.. new ImportanceWeights(logWeights).Resample(ReferenceSamples, 0.5).Select(index => points[index])];
    }

    /// <summary>The outcome, and its divergence from the reference if it is trusted.</summary>
    public (Outcome Outcome, double? Divergence) Judge()
    {
        var outcome = Trial.Run();
        return (outcome, outcome.Verdict == Verdict.Trusted ? JensenShannon.Of(Reference(), outcome.Samples).Largest : null);
    }
}
