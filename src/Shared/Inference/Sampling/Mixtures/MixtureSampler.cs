using MathNet.Numerics.LinearAlgebra;
using Wavemend.Inference.Checks;
using Wavemend.Inference.Geometry;
using Wavemend.Inference.Jobs;
using Wavemend.Inference.Sampling.Outlines;
using Wavemend.Numerics;
using Wavemend.Numerics.Algebra;
using static Wavemend.Numerics.Algebra.ArrayAlgebra;

namespace Wavemend.Inference.Sampling.Mixtures;

/// <summary>
/// Independent samples of a peak with long tails, by importance sampling with a true call for each proposal. The proposal starts
/// with one part at each station of the peak's outline, in the coordinates z of the peak's frame, and adapts.
/// </summary>
internal sealed class MixtureSampler(Posterior posterior, Outline outline, RandomStream random)
{
    public const string Name = "mixture";

    private const int AdaptationRounds = 5;

    private const int PoolPerDimension = 400;

    /// <summary>A station this far down in its marginal density times its stride holds no mass, even after a correction.</summary>
    private const double LeastLogMass = -14;

    /// <summary>Proposals are costly, so they are drawn only until at most this share of the samples are repeats.</summary>
    private const double MaxRepeatShare = 0.03;

    /// <summary>Weights that are more uneven than this have a tail that a run cannot be trusted to reach.</summary>
    private const double LeastEffectiveShare = 0.08;

    /// <summary>Fewer effective points leave the evidence, and so the peak's weight, uncertain by over 3%.</summary>
    private const int LeastDrawn = 1000;

    private readonly Frame frame = posterior.Peak.Frame;
    private readonly Footprint footprint = new(outline.Stations.Select(at => outline.Placed(at, posterior.Model)), posterior.Parameters);
    private int failures;

    private int PoolSize => PoolPerDimension * frame.Dimension;

    /// <returns>Null if the posterior is too thin and curved to be proposed this way.</returns>
    public Draws? Draw(int count)
    {
        var proposal = Adapted();
        var needed = Math.Max(count, LeastDrawn);
        var (points, logWeights) = (new List<double[]>(), new List<double>());
        ImportanceWeights weights;
        do
        {
            var pool = Propose(proposal);
            points.AddRange(pool.Points);
            logWeights.AddRange(pool.LogWeights);
            weights = new ImportanceWeights(logWeights);
            var calls = logWeights.Count(double.IsFinite);
            if (!(weights.EffectiveCount > LeastEffectiveShare * calls) && (calls > needed || !(weights.EffectiveCount > 1)))
            {
                Report("The posterior is too curved for a mixture");
                return null;
            }

            Report("Sampling the peak and its tails", (int)(needed * (1 - weights.RepeatShare(needed))), needed);
        }
        while (weights.RepeatShare(needed) > MaxRepeatShare);

        // Every sample is an exact draw, however low its density, so none is marked as a stray.
        double[][] samples = [.. weights.Resample(count, random.Uniform()).Select(index => Parameters(points[index]))];
        return new Draws(Name, samples, new double[count])
        {
            Evidence = posterior.Evidence(weights.LogMean + frame.LogVolume, weights.LogMeanError),
            Findings = [SamplerChecks.OfFailures((double)failures / (AdaptationRounds * PoolSize + points.Count))],
        };
    }

    private StudentMixture Adapted()
    {
        var proposal = AlongOutline();
        for (var round = 0; round < AdaptationRounds; round++)
        {
            Report("Fitting a proposal to the peak and its tails", round, AdaptationRounds);
            var (points, logWeights) = Propose(proposal);
            var weights = new ImportanceWeights(logWeights);
            proposal = weights.EffectiveCount > 1 ? proposal.Refitted(points, weights.Shares) : proposal;
        }

        return proposal;
    }

    private StudentMixture AlongOutline()
    {
        List<(double Mass, double[] Centre, Matrix<double> Scale)> parts =
            [(1, new double[frame.Dimension], SmallMatrices.Identity(frame.Dimension))];
        foreach (var line in outline.Lines)
        {
            foreach (var (inner, outer) in line.Stations.Zip(line.Stations.Skip(1)))
            {
                var highest = Math.Max(line.LogMarginal(inner), line.LogMarginal(outer));
                if (highest + Math.Log(line.Sigmas(outer) - line.Sigmas(inner)) > LeastLogMass)
                {
                    var mass = line.MassBeyond(line.Sigmas(inner)) - line.MassBeyond(line.Sigmas(outer));
                    var (from, to) = (outline.Placed(inner, posterior.Model), outline.Placed(outer, posterior.Model));
                    var middle = frame.Inverse * (0.5 * (from.Point + to.Point) - posterior.Peak.Centre);
                    parts.Add((mass / frame.Dimension, middle, Between(from, to, line.Parameter)));
                }
            }
        }

        var total = parts.Sum(part => part.Mass);
        return new([.. parts.Select(part => new StudentPart((part.Mass / total + 1.0 / parts.Count) / 2, part.Centre, part.Scale))]);
    }

    /// <summary>In z: half the way between two stations along it, and across it what the other parameters have at both.</summary>
    private Matrix<double> Between(Station inner, Station outer, int parameter)
    {
        Matrix<double> Across(Station station)
        {
            var held = SmallMatrices.FromColumns([station.Frame.UnitRows.Row(parameter).ToArray()]);
            var axes = frame.Inverse * station.Frame.Axes * (SmallMatrices.Identity(frame.Dimension) - held.TransposeAndMultiply(held));
            return axes.TransposeAndMultiply(axes);
        }

        var along = SmallMatrices.FromColumns([0.5 * (frame.Inverse * (outer.Point - inner.Point))]);
        var scale = along.TransposeAndMultiply(along) + (Across(inner) + Across(outer)) / 2;
        return scale + 1e-10 * scale.Trace() * SmallMatrices.Identity(frame.Dimension); // positive definite in spite of rounding
    }

    private (double[][] Points, double[] LogWeights) Propose(StudentMixture proposal)
    {
        var points = Tabulate(PoolSize, _ => proposal.Draw(random));
        return (points, Threads.Map(points, z => LogDensity(Parameters(z)) - Math.Log(proposal.Density(z))));
    }

    /// <summary>A twin beyond the valid range is taken at its end, as it is when held-out calls test the correction.</summary>
    private double LogDensity(double[] point)
    {
        if (!posterior.Parameters.Prior.Contains(point) || !footprint.IsOwnCopy(point) || posterior.Territory?.Invoke(point) == false)
        {
            return double.NegativeInfinity;
        }

        if (posterior.Model.Space.Approximate.TryAt(posterior.Model.Correction.Twin(point)) is not { } waveform)
        {
            Interlocked.Increment(ref failures);
            return double.NegativeInfinity;
        }

        return posterior.LogDensity(point, waveform.SquaredDistanceTo(posterior.Data), posterior.Lenses.Dots(waveform)).Value;
    }

    private double[] Parameters(double[] z) => posterior.Peak.Centre + frame.Axes * z;

    private void Report(string stage, int done = 0, int total = 0) =>
        posterior.Model.Space.Bench.Report(new StageProgress(stage, done, total));
}
