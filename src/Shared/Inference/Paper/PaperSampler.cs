using Wavemend.Inference.Jobs;
using Wavemend.Inference.Sampling;
using Wavemend.Inference.Sampling.Charts;
using Wavemend.Inference.Sampling.Ensemble;
using Wavemend.Inference.Sampling.Walkers;
using Wavemend.Numerics;
using Wavemend.Numerics.Algebra;

namespace Wavemend.Inference.Paper;

/// <summary>One sample of a marginalised posterior.</summary>
/// <param name="Variance">σ² there.</param>
/// <param name="Reweighting">ln L, less what it would be with σ² = 0.</param>
/// <param name="LogLikelihood">−½|x − h|² for the corrected waveform h.</param>
internal sealed record PaperSample(double[] Parameters, double Variance, double Reweighting, double LogLikelihood);

/// <param name="FailedShare">Of the approximate model's calls.</param>
internal sealed record PaperDraws(string Sampler, PaperSample[] Samples, EnsembleChain Chain, double FailedShare);

/// <summary>Samples a marginalised likelihood with the ensemble sampler: through a chart where one holds, else with true calls.</summary>
/// <param name="standard">The posterior with σ² = 0, from which the residual power is read.</param>
internal sealed class PaperSampler(Posterior standard, TrainingRegion region, ProcessVariance variance, MarginalisedLikelihood likelihood)
{
    /// <summary>
    /// The prior ends at this many times the training region. Further out the likelihood levels off, and volume would win.
    /// </summary>
    private const double PriorReach = 1.5;

    /// <summary>A chain of fifty autocorrelation times is then worth some 5,000 samples, and half of the walkers fill a batch.</summary>
    private const int Walkers = 128;

    /// <summary>
    /// In u. A chart's polynomials mean nothing beyond the first, and it fails if over a thousandth of the samples pass the
    /// second.
    /// </summary>
    private const double ChartEnd = 8, ChartRim = 7, MaxRimShare = 1e-3;

    /// <summary>A small part of an autocorrelation time, so that a walker seldom goes far enough to be refused.</summary>
    private const int MovesPerVariance = 8;

    /// <summary>Half of so many probes have the posterior's own spread in u, and half this wider one.</summary>
    private const int Probes = 4000;

    private const double ProbeSpread = 2.5;

    private delegate Place[] Locate(IReadOnlyList<double[]> points);

    private Workbench Bench => standard.Model.Space.Bench;

    /// <param name="members">Samples of the standard posterior, where the walkers start.</param>
    /// <param name="directSteps">The most steps to take with true calls.</param>
    public PaperDraws Draw(Chart? chart, IReadOnlyList<double[]> members, EnsembleGoal goal, int directSteps, RandomStream random)
    {
        try
        {
            if (chart is not null)
            {
                return ByChart(chart, members, goal, random);
            }
        }
        catch (ChartUnfitException reason)
        {
            Bench.Report(new StageProgress($"The chart does not serve: {reason.Message}"));
        }

        return ByCalls(members, goal with { MaxSteps = directSteps }, random);
    }

    private PaperDraws ByChart(Chart chart, IReadOnlyList<double[]> members, EnsembleGoal goal, RandomStream random)
    {
        var target = new ChartPosterior(chart, standard);
        Place[] Locate(IReadOnlyList<double[]> points) => Threads.Map(
            points, u => u.Norm < ChartEnd && target.At(u) is var at ? Within(at.Parameters, at.LogDensity, at.LogVolume) : Place.None);

        // To first order u is the chart's z. Starts that this misplaces are lost in the burn-in.
        var start = Start(Locate, members.Select(member => chart.Frame.Inverse * (member - chart.Anchor)))
            ?? throw new ChartUnfitException("the posterior lies beyond it");
        var (chain, samples) = Run(Locate, IsVarianceSlight(Locate, random.Branch("probes")), start, goal, random);
        if (chain.Samples.Count(u => u.Norm > ChartRim) > MaxRimShare * samples.Length)
        {
            throw new ChartUnfitException("the posterior reaches its rim");
        }

        var error = chart.Error(
            standard.Model.Space, [.. chain.Samples.Zip(samples, (u, sample) => (u, sample.Parameters)).TakeLast(Chart.ProbeCount)]);
        return error < Chart.UsableError
            ? new("ensemble on a chart", samples, chain, FailedShare: 0)
            : throw new ChartUnfitException($"its waveforms are off by {error:G2} over the posterior");
    }

    private PaperDraws ByCalls(IReadOnlyList<double[]> members, EnsembleGoal goal, RandomStream random)
    {
        var target = new WalkerTarget(standard);
        Place[] Locate(IReadOnlyList<double[]> points) =>
            [.. target.Score(points).Select(walker => Within(target.Parameters(walker.Z), walker.LogDensity, 0))];

        var start = Start(Locate, members.Select(target.Coordinates)) ?? throw new JobFailedException(
            "The posterior lies outside the training region. Raise recipe_options.factors or iterations, or let the factors be derived.");
        var (chain, samples) = Run(Locate, isVarianceSlight: false, start, goal, random);
        return new("ensemble", samples, chain, target.FailedShare);
    }

    /// <summary>Walkers from those candidates that have a density, or null if they are too few.</summary>
    private double[][]? Start(Locate locate, IEnumerable<double[]> candidates)
    {
        double[][] distinct = [.. candidates.DistinctBy(point => point[0])];
        double[][] possible =
            [.. distinct.Zip(locate(distinct)).Where(pair => pair.Second != Place.None).Select(pair => pair.First)];
        return possible.Length > 2 * (standard.Parameters.Dimension + 1) ? [.. possible.Take(Walkers)] : null;
    }

    private (EnsembleChain Chain, PaperSample[] Samples) Run(
        Locate locate, bool isVarianceSlight, double[][] start, EnsembleGoal goal, RandomStream random)
    {
        void Stepped(int done, int planned)
        {
            Bench.Cancellation.ThrowIfCancellationRequested();
            Bench.Report(new StageProgress("Sampling with the ensemble", done, planned));
        }

        double[] Whole(IReadOnlyList<double[]> points)
        {
            var places = locate(points);
            var reweightings = new Queue<PaperSample>(Samples(Array.FindAll(places, at => at != Place.None)));
            return Array.ConvertAll(places, at => at.Log + (at == Place.None ? 0 : reweightings.Dequeue().Reweighting));
        }

        // On a chart the variance is nearly all of the cost. Where it changes the likelihood little, it judges several moves at once.
        var chain = isVarianceSlight
            ? EnsembleSampler.Run(
                points => Array.ConvertAll(locate(points), at => at.Log),
                start,
                goal,
                random,
                Stepped,
                new(points => Array.ConvertAll(Samples(locate(points)), sample => sample.Reweighting), MovesPerVariance))
            : EnsembleSampler.Run(Whole, start, goal, random, Stepped);
        return (chain, Samples(locate(chain.Samples)));
    }

    /// <summary>
    /// Whether almost none of the posterior lies where σ² changes ln L by more than 1, out to the chart's end. Moves that are first
    /// judged without σ² would not reach such a region, and the checks that look for it would pass.
    /// </summary>
    private bool IsVarianceSlight(Locate locate, RandomStream random)
    {
        double[] spreads = [1, ProbeSpread];
        var probes = ArrayAlgebra.Tabulate(Probes, i => spreads[i % 2] * random.Gaussians(standard.Parameters.Dimension));
        double LogChance(double[] u) =>
            Math.Log(spreads.Sum(spread => Math.Exp(-u.NormSquared / (2 * spread * spread)) / Math.Pow(spread, u.Length)));

        var inside = locate(probes).Zip(probes).Where(pair => pair.First != Place.None).ToList();
        var changes = Array.ConvertAll(Samples([.. inside.Select(pair => pair.First)]), sample => sample.Reweighting);
        double[] logWeights = [.. inside.Zip(changes, (pair, change) => pair.First.Log + change - LogChance(pair.Second))];
        return inside.Count > 0
            && new ImportanceWeights(logWeights).Shares.Where((_, i) => Math.Abs(changes[i]) > 1).Sum() < MaxRimShare;
    }

    private Place Within(double[] parameters, double logDensity, double logVolume) =>
        double.IsFinite(logDensity) && region.Reach(parameters) < PriorReach ? new(parameters, logDensity, logVolume) : Place.None;

    private PaperSample[] Samples(Place[] places) => [.. places.Zip(variance.At(places.Select(at => at.Parameters)), (at, sigmaSquared) =>
    {
        var residualPower = standard.NoisePower - 2 * (at.LogDensity - standard.Parameters.LogPrior(at.Parameters));
        var reweighting = likelihood.Log(residualPower, sigmaSquared) - likelihood.Log(residualPower, 0);
        return new PaperSample(at.Parameters, sigmaSquared, reweighting, -residualPower / 2);
    })];

    /// <summary>Where a point of the sampler's coordinates lies.</summary>
    /// <param name="LogDensity">Of the standard posterior.</param>
    /// <param name="LogVolume">ln|∂θ/∂coordinates|.</param>
    private sealed record Place(double[] Parameters, double LogDensity, double LogVolume)
    {
        /// <summary>A point without density.</summary>
        public static Place None { get; } = new([], double.NegativeInfinity, 0);

        /// <summary>The standard log-density in the sampler's coordinates.</summary>
        public double Log => LogDensity + LogVolume;
    }
}
