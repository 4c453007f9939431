using System.Numerics;
using Wavemend.Inference.Auto.Reweighting;
using Wavemend.Inference.Jobs;
using Wavemend.Inference.Sampling;
using Wavemend.Inference.Search;
using Wavemend.Numerics;
using Wavemend.Numerics.Algebra;

namespace Wavemend.Fixtures.Ground;

public enum BroadTrouble
{
    HigherHarmonics,
    StrongHarmonics,
    OtherConventions,
    NoisyModel,
    DiscontinuousModel,
    SmallBudget,
    UpstreamOfAnotherPrior,
    UpstreamWithoutALobe,
}

/// <summary>A merger with all eleven parameters free, and a trouble of anything from a harmless amount to a gross one.</summary>
/// <param name="Smooth">The same job with an accurate model that has no noise of its own.</param>
internal sealed record BroadJob(Trial Trial, Trial Smooth, string Detail)
{
    public static BroadJob Make(BroadTrouble trouble, int seed)
    {
        var random = new RandomStream(seed, $"{trouble}");
        double LogUniform(double low, double high) => low * Math.Pow(high / low, random.Uniform());
        var accurate = trouble switch
        {
            BroadTrouble.StrongHarmonics => new GroundModel(Harmonics: LogUniform(2, 6)),
            BroadTrouble.OtherConventions => new(Harmonics: random.Uniform(), Winding: LogUniform(0.05, 3)),
            _ => new(Harmonics: 1),
        };
        var trial = GroundEvent.Make(seed, accurate);
        var (space, smooth) = (trial.Space, trial.Accurate);
        Complex[] Plus(Complex[] spectrum, double[] whitened) => [.. spectrum.Zip(space.Whitening.Colour(whitened), Complex.Add)];
        BroadJob Same(Trial spoiled, string detail) => new(spoiled, spoiled, detail);
        Trial Given(Func<double[], bool> keeps) =>
            trial with { Job = trial.Job with { Upstream = AsUpstream([.. Sample(trial, 12_000).Where(keeps)]) } };
        switch (trouble)
        {
            case BroadTrouble.NoisyModel when LogUniform(0.03, 3) is var norm:
                double[] Jitter(double[] point) =>
                    norm / Math.Sqrt(space.Whitening.Length) * new RandomStream(seed, string.Join(' ', point)).Gaussians(space.Whitening.Length);
                return new(trial with { Accurate = point => Plus(smooth(point), Jitter(point)) }, trial, $"norm {norm:G2}");
            case BroadTrouble.DiscontinuousModel when (LogUniform(0.3, 4), random.Index(4), LogUniform(0.005, 0.5)) is var (size, j, share):
                var members = Sample(trial, 2000);
                var (edge, jump) = (members.Column(j).Order().ElementAt((int)(share * members.Length)), random.Gaussians(space.Whitening.Length));

                // Part of the jump lies along the residual, so that it raises the likelihood as often as it lowers it.
                var residual = trial.Job.Data - space.Approximate.At(trial.Job.Start);
                jump = size * (1 / jump.Norm * jump + 0.15 * random.Uniform() / residual.Norm * residual);
                return Same(
                    trial with { Accurate = point => point[j] < edge ? Plus(smooth(point), jump) : smooth(point) },
                    $"a jump of {size:G2} in {share:P1} of {GroundModel.Parameters[j].Name}");
            case BroadTrouble.SmallBudget when (int)LogUniform(20, 200) is var budget:
                return Same(trial.With(trial.Job.Settings with { MaxAccurateCalls = budget }), $"{budget} calls");
            case BroadTrouble.UpstreamOfAnotherPrior when (LogUniform(0.05, 2), trial.Job.Start[GroundModel.Distance]) is var (power, distance):
                return Same(
                    Given(point => random.Uniform() < Math.Pow(distance / 3 / point[GroundModel.Distance], power)), $"distance^-{power:G2}");
            case BroadTrouble.UpstreamWithoutALobe when LogUniform(0.3, 1.6) is var tilt:
                return Same(Given(point => point[GroundModel.Tilt] > tilt), $"no tilt below {tilt:G2}");
            default:
                return Same(trial, $"{accurate}");
        }
    }

    public static UpstreamSamples AsUpstream(double[][] points) => new(points, Array.ConvertAll(points, _ => 1.0));

    /// <summary>The approximate posterior, from another seed than the job's.</summary>
    public static double[][] Sample(Trial trial, int count, int pools = 1)
    {
        var (space, fit) = (trial.Space, PeakSearch.FitFromEstimate(trial.Space, trial.Job).Value);
        var breadth = Breadth.Of(space, fit, seed: 0) ?? throw new InvalidOperationException("The posterior is not broad.");
        return [.. Enumerable.Range(1, pools).SelectMany(pool =>
            FirstPool.Open(trial.Space, trial.Job with { Settings = new() { Seed = -pool } }, breadth).Members(count / pools))];
    }

    /// <summary>
    /// The accurate model's own posterior, with no correction and no approximate model: the sampler calls it at every point. Where
    /// its harmonics are too strong for its phase to be placed, there is none.
    /// </summary>
    public double[][] Reference()
    {
        var exact = Smooth.Exact;
        var breadth = Breadth.Of(Smooth.Space, PeakSearch.FitFromEstimate(Smooth.Space, Smooth.Job).Value, seed: 0);
        var pools = Enumerable.Range(1, 3)
            .Select(pool => FirstPool.Open(exact.Space, exact.Job with { Settings = new() { Seed = -pool }, Upstream = null }, breadth).Pool)
            .ToList();
        double[][] points = [.. pools.SelectMany(pool => pool.Points).Select(seen => seen.Point)];
        var weights = new ImportanceWeights([.. pools.SelectMany(pool => pool.LogWeights)]);
        return weights.EffectiveCount > 2000 ? Array.ConvertAll(weights.Resample(10_000, 0.5), i => points[i]) : null;
    }

    /// <summary>The outcome, and its divergence from the reference if it is trusted. That is NaN if there is no reference.</summary>
    public (Outcome Outcome, JensenShannon Divergence) Judge(Action<StageProgress> report = null)
    {
        var outcome = Trial.Run(report: report);
        return (outcome, outcome.Verdict != Verdict.Trusted ? null
            : Reference() is { } reference ? JensenShannon.Of(reference, outcome.Samples)
            : new(double.NaN, double.NaN, double.NaN));
    }
}
