using Wavemend.Inference.Geometry;
using Wavemend.Inference.Jobs;
using Wavemend.Numerics;
using Wavemend.Numerics.Algebra;

namespace Wavemend.Fixtures;

public enum Change
{
    MoveUnderOneSigma,
    FreshNoise,
    DoubledWindow,
    EarlierJobOnAnotherPeak,
    EarlierJobOutOfBudget,
    DiscontinuousModel,
}

/// <summary>A job, and the earlier one that it builds on.</summary>
internal sealed record Refit(Trial Earlier, BadJob Later)
{
    public static Refit Make(Change change, Injection source, int seed)
    {
        var random = new RandomStream(seed, $"{change}");
        Trial Drawn(Injection injection, int noise) =>
            (injection with { NoiseSeed = noise }).Prepare().With(new JobSettings { Seed = seed });
        Refit Smooth(Trial earlier, Trial later) => new(earlier, new(later, [(later.Accurate, _ => true)], ""));

        var trial = Drawn(source, seed);
        var (duration, firstBin, bins) = source.Grid;
        switch (change)
        {
            case Change.MoveUnderOneSigma:
                return Smooth(trial, Moved(trial, 0.2 + 0.8 * random.Uniform(), random));
            case Change.FreshNoise:
                return Smooth(Drawn(source, -seed), trial);
            case Change.DoubledWindow:
                return Smooth(Drawn(source with { Grid = new(duration / 2, firstBin / 2, bins / 2) }, -seed), trial);
            case Change.EarlierJobOnAnotherPeak:
                var elsewhere = source.Values.With(0, source.Values[0] * (1 + Math.Pow(10, -5 + 3 * random.Uniform())));
                return Smooth(Drawn(source with { Values = elsewhere }, -seed), trial);
            case Change.EarlierJobOutOfBudget:
                return Smooth(trial.With(trial.Job.Settings with { MaxAccurateCalls = 2 + random.Index(9) }), Moved(trial, 0.5, random));
            default:
                var bad = BadJob.Make(Trouble.DiscontinuousModel, source, seed);
                return new(bad.Trial, bad with { Trial = Moved(bad.Trial, 1, random) });
        }
    }

    /// <summary>The job with a residual that moves its posterior by so many σ, in a random direction.</summary>
    public static Trial Moved(Trial trial, double sigmas, RandomStream random)
    {
        var step = FisherFrame.Find(trial.Space.Approximate, trial.Job.Start).Tangents.Combination(random.Gaussians(trial.Truth.Length));
        return trial with { Job = trial.Job with { Data = trial.Job.Data + sigmas / step.Norm * step } };
    }

    /// <summary>Both outcomes, and the later one's divergence from the accurate model's posterior if it is trusted.</summary>
    public (Outcome Earlier, Outcome Later, double? Divergence) Judge()
    {
        var outcomes = Trial.RunInTurn(Earlier, Later.Trial);
        var score = outcomes[1].Verdict == Verdict.Trusted ? JensenShannon.Of(Later.Reference(), outcomes[1].Samples) : null;
        return (outcomes[0], outcomes[1], score?.Largest);
    }
}
