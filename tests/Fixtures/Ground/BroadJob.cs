using System.Numerics;
using Wavemend.Inference.Auto.Reweighting;
using Wavemend.Inference.Jobs;
using Wavemend.Inference.Sampling;
using Wavemend.Inference.Sampling.Broad;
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
/// <param name="Smooth">Its accurate model without any noise of its own.</param>
internal sealed record BroadJob(Trial Trial, Func<double[], Complex[]> Smooth, GroundModel Model, string Detail)
{
    public static BroadJob Make(BroadTrouble trouble, int seed)
    {
        var random = new RandomStream(seed, $"{trouble}");
        double LogUniform(double low, double high) => low * Math.Pow(high / low, random.Uniform());
        var accurate = trouble switch
        {
            BroadTrouble.StrongHarmonics => new GroundModel(Harmonics: LogUniform(1, 3)),
            BroadTrouble.OtherConventions => new(Harmonics: 0.5 * random.Uniform(), Winding: LogUniform(0.05, 3)),
            _ => GroundEvent.Usual,
        };
        var trial = GroundEvent.Make(seed, accurate);
        var (space, smooth) = (trial.Space, trial.Accurate);
        Complex[] Plus(Complex[] spectrum, double[] whitened) => [.. spectrum.Zip(space.Whitening.Colour(whitened), Complex.Add)];
        BroadJob Same(Trial spoiled, string detail) => new(spoiled, spoiled.Accurate, accurate, detail);
        Trial Given(Func<double[], bool> keeps) =>
            trial with { Job = trial.Job with { Upstream = AsUpstream([.. Sample(trial, 12_000).Where(keeps)]) } };
        switch (trouble)
        {
            case BroadTrouble.NoisyModel when LogUniform(0.03, 3) is var norm:
                double[] Jitter(double[] point) =>
                    norm / Math.Sqrt(space.Whitening.Length) * new RandomStream(seed, string.Join(' ', point)).Gaussians(
                        space.Whitening.Length);
                return new(trial with { Accurate = point => Plus(smooth(point), Jitter(point)) }, smooth, accurate, $"norm {norm:G2}");
            case BroadTrouble.DiscontinuousModel when (LogUniform(0.3, 4), random.Index(4), LogUniform(0.005, 0.5)) is var (size, j, share):
                var members = Sample(trial, 2000);
                var (edge, jump) =
                    (members.Column(j).Order().ElementAt((int)(share * members.Length)), random.Gaussians(space.Whitening.Length));

                // Part of the jump lies along the residual, so that it raises the likelihood as often as it lowers it.
                var residual = trial.Job.Data - space.Approximate.At(trial.Job.Start);
                jump = size * (1 / jump.Norm * jump + 0.15 * random.Uniform() / residual.Norm * residual);
                return Same(
                    trial with { Accurate = point => point[j] < edge ? Plus(smooth(point), jump) : smooth(point) },
                    $"a jump of {size:G2} in {share:P1} of {GroundModel.Parameters[j].Name}");
            case BroadTrouble.SmallBudget when (int)LogUniform(20, 200) is var budget:
                return Same(trial.With(trial.Job.Settings with { MaxAccurateCalls = budget }), $"{budget} calls");
            case BroadTrouble.UpstreamOfAnotherPrior when LogUniform(0.05, 2) is var power:
                var distance = trial.Job.Start[GroundModel.Distance];
                return Same(
                    Given(point => random.Uniform() < Math.Pow(distance / 3 / point[GroundModel.Distance], power)),
                    $"distance^-{power:G2}");
            case BroadTrouble.UpstreamWithoutALobe when LogUniform(0.3, 1.6) is var tilt:
                return Same(Given(point => point[GroundModel.Tilt] > tilt), $"no tilt below {tilt:G2}");
            default:
                return Same(trial, $"harmonics {accurate.Harmonics:G2}, winding {accurate.Winding:G2}");
        }
    }

    public static UpstreamSamples AsUpstream(double[][] points) => new(points, Array.ConvertAll(points, _ => 1.0));

    /// <summary>The approximate posterior, from another seed than the job's.</summary>
    public static double[][] Sample(Trial trial, int count)
    {
        var (shapes, first) = Other(trial);
        var pool = new BroadSampler(shapes, new RandomStream(0, "upstream")).Draw(first.Wide, view: null, count, "");
        return Array.ConvertAll(pool.Weights.Resample(count, 0.5), i => pool.Points[i].Point);
    }

    /// <summary>
    /// The accurate model's own posterior, with nothing learned: a true call of it weighs each of some 100,000 points. They start wide,
    /// from another seed than the job's, and follow its weights.
    /// </summary>
    public double[][] Reference()
    {
        var (shapes, first) = Other(Trial);
        var (space, sampler) = (shapes.Space, new BroadSampler(shapes, new RandomStream(0, "reference")));
        double[] LogGains(IReadOnlyList<SeenPoint> points) => Threads.Map(points, seen =>
            (seen.Residual - shapes.Data.SquaredDistanceTo(space.Whitening.Whiten(Smooth(Model.Unwound(seen.Point))))) / 2);
        ImportanceWeights Weights(Pool pool) => new(pool.LogWeights + LogGains(pool.Points));
        var (last, proposal) = (sampler.DrawShapes(first.Wide, first.View, 20_000, ""), first.Wide);
        for (var round = 0; round < 4 && (round == 0 || Weights(last).EffectiveCount < 2000); round++)
        {
            proposal = sampler.Fit([.. last.Points.Select(seen => seen.Point)], Weights(last).Shares).With(0.25, first.Wide);
            last = sampler.DrawShapes(proposal, first.View, 40_000, "");
        }

        last = sampler.Draw(proposal, first.View, aim: 8000, "", LogGains);
        return Array.ConvertAll(Weights(last).Resample(20_000, 0.5), i => space.Parameters.ForUser(Model.Unwound(last.Points[i].Point)));
    }

    /// <summary>The outcome, and its divergence from the reference if it is trusted.</summary>
    public (Outcome Outcome, double? Divergence) Judge()
    {
        var outcome = Trial.Run();
        return (outcome, outcome.Verdict == Verdict.Trusted ? JensenShannon.Of(Reference(), outcome.Samples).Largest : null);
    }

    private static (Shapes Shapes, FirstPool First) Other(Trial trial)
    {
        var (space, job) = (trial.Space, trial.Job with { Settings = new() { Seed = -1 }, Upstream = null });
        var breadth = Breadth.Of(space, PeakSearch.FitFromEstimate(space, job).Value, seed: 0);
        return (breadth.Shapes(space, job.Data), FirstPool.Open(space, job, breadth));
    }
}
