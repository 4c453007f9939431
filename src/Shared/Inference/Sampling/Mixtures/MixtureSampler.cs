using MathNet.Numerics.LinearAlgebra;
using Wavemend.Inference.Checks;
using Wavemend.Inference.Geometry;
using Wavemend.Inference.Jobs;
using Wavemend.Inference.Sampling.Outlines;
using Wavemend.Numerics;
using Wavemend.Numerics.Algebra;
using static Wavemend.Numerics.Algebra.ArrayAlgebra;

namespace Wavemend.Inference.Sampling.Mixtures;

/// <summary>How far a proposal has adapted. A later draw of the same peak goes on from there.</summary>
internal sealed class Adaptation
{
    /// <summary>Null before the first round, and once it has been given up.</summary>
    public StudentMixture? Proposal { get; set; }

    public int Rounds { get; set; }

    /// <summary>The largest share of effective points in any round.</summary>
    public double Best { get; set; }

    public bool IsDone { get; set; }

    public bool IsGivenUp => IsDone && Proposal is null;
}

/// <summary>
/// Independent samples of a peak with long tails, by importance sampling with a true call for each proposal. The proposal starts
/// with one part at each station of the peak's outline, in the coordinates z of the peak's frame, and adapts.
/// </summary>
internal sealed class MixtureSampler(Posterior posterior, Outline outline, RandomStream random, Adaptation? earlier = null)
{
    public const string Name = "mixture";

    /// <summary>Rounds of adaptation before samples are drawn.</summary>
    private const int LeastRounds = 2, MostRounds = 5;

    /// <summary>A draw may come upon a region that the proposal lacks. The proposal learns it, and tries again this often.</summary>
    private const int Retries = 2;

    /// <summary>The share of effective points above which adaptation ends.</summary>
    private const double GoodShare = 0.7;

    /// <summary>Adaptation is given up once the best share of effective points is below this for each round after the first.</summary>
    private const double LeastGain = 0.03;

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
    private readonly Adaptation progress = earlier ?? new();
    private int proposed;
    private int failures;

    private int PoolSize => PoolPerDimension * frame.Dimension;

    /// <summary>
    /// A few points, from the first round of adaptation that has enough distinct ones. They give no evidence to speak of.
    /// </summary>
    public Draws? Population(int count)
    {
        bool IsEnough(Pool pool) => pool.Weights.RepeatShare(count) <= MaxRepeatShare;
        return Adapt(IsEnough) is var (proposal, pool) && IsEnough(pool)
            ? Resampled(pool, proposal, count) with { Evidence = null }
            : Draw(count);
    }

    /// <returns>Null if the posterior is too thin and curved to be proposed this way.</returns>
    public Draws? Draw(int count)
    {
        var needed = Math.Max(count, LeastDrawn);
        Adapt(isEnough: _ => false);
        var proposal = progress.Proposal;
        for (var attempt = 0; attempt <= Retries && proposal is not null; attempt++)
        {
            var pool = Collect(proposal, needed);
            if (pool.Weights.RepeatShare(needed) <= MaxRepeatShare)
            {
                return Resampled(pool, proposal, count);
            }

            proposal = pool.Teach(proposal);
        }

        Report("The posterior is too curved for a mixture");
        return null;
    }

    /// <summary>Proposes until there are enough distinct samples, or until the weights prove too uneven.</summary>
    private Pool Collect(StudentMixture proposal, int needed)
    {
        var pool = Propose(proposal);
        while (pool.Weights.RepeatShare(needed) > MaxRepeatShare
            && pool.Weights.EffectiveCount > 1
            && (pool.Calls <= needed || pool.EffectiveShare > LeastEffectiveShare))
        {
            Report("Sampling the peak and its tails", (int)(needed * (1 - pool.Weights.RepeatShare(needed))), needed);
            var more = Propose(proposal);
            pool = new([.. pool.Points, .. more.Points], [.. pool.LogWeights, .. more.LogWeights]);
        }

        return pool;
    }

    private Draws Resampled(Pool pool, StudentMixture proposal, int count)
    {
        var picks = pool.Weights.Resample(count, random.Uniform());
        return new(
            Name,
            Array.ConvertAll(picks, index => Parameters(pool.Points[index])),
            Array.ConvertAll(picks, index => pool.LogWeights[index] + Math.Log(proposal.Density(pool.Points[index]))))
        {
            Evidence = posterior.Evidence(pool.Weights.LogMean + frame.LogVolume, pool.Weights.LogMeanError),
            Findings = [SamplerChecks.OfFailures((double)failures / proposed)],
        };
    }

    /// <summary>Goes on adapting until that is done, or a round's own pool is enough. Gives the last round, if it made one.</summary>
    private (StudentMixture Proposal, Pool Pool)? Adapt(Func<Pool, bool> isEnough)
    {
        (StudentMixture Proposal, Pool Pool)? last = null;
        while (!progress.IsDone && !(progress.Rounds >= LeastRounds && last is var (_, latest) && isEnough(latest)))
        {
            Report("Fitting a proposal to the peak and its tails", progress.Rounds, MostRounds);
            var proposal = progress.Proposal ?? AlongOutline();
            var pool = Propose(proposal);
            (last, progress.Best) = ((proposal, pool), Math.Max(progress.Best, pool.EffectiveShare));
            progress.Proposal = progress.Best < LeastGain * progress.Rounds++ ? null : pool.Teach(proposal);
            progress.IsDone = progress.Proposal is null || progress.Rounds == MostRounds
                || (progress.Rounds >= LeastRounds && pool.EffectiveShare > GoodShare);
        }

        return last;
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

    private Pool Propose(StudentMixture proposal)
    {
        var points = Tabulate(PoolSize, _ => proposal.Draw(random));
        proposed += PoolSize;
        var parameters = Array.ConvertAll(points, Parameters);

        // A twin beyond the valid range is taken at its end, as it is when held-out calls test the correction.
        var twins = Threads.Map(parameters, point => IsOwn(point) ? posterior.Model.Correction.Twin(point) : null);
        var logWeights = posterior.Model.Space.Approximate.Reduce(
            twins,
            (places, waveforms) => posterior.LogDensities([.. places.Select(place => parameters[place])], waveforms)
                .Zip(places, (log, place) => Tuple.Create(log - Math.Log(proposal.Density(points[place])))));
        failures += twins.Where((twin, i) => twin is not null && logWeights[i] is null).Count();
        return new(points, [.. logWeights.Select(log => log?.Item1 ?? double.NegativeInfinity)]);
    }

    private bool IsOwn(double[] point) =>
        posterior.Parameters.Prior.Contains(point) && footprint.IsOwnCopy(point) && posterior.Territory?.Invoke(point) != false;

    private double[] Parameters(double[] z) => posterior.Peak.Centre + frame.Axes * z;

    private void Report(string stage, int done = 0, int total = 0) =>
        posterior.Model.Space.Bench.Report(new StageProgress(stage, done, total));

    /// <summary>Proposed points, with the log of the posterior's density over the proposal's.</summary>
    private sealed record Pool(double[][] Points, double[] LogWeights)
    {
        public ImportanceWeights Weights { get; } = new(LogWeights);

        /// <summary>A point outside the prior or the territory costs no call.</summary>
        public int Calls => LogWeights.Count(double.IsFinite);

        public double EffectiveShare => Weights.EffectiveCount > 1 ? Weights.EffectiveCount / Calls : 0;

        public StudentMixture Teach(StudentMixture proposal) => EffectiveShare > 0 ? proposal.Refitted(Points, Weights.Shares) : proposal;
    }
}
