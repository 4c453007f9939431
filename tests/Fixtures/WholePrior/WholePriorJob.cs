using MathNet.Numerics.Optimization;
using Wavemend.Inference.Jobs;
using Wavemend.Inference.Priors;
using Wavemend.Numerics;
using Wavemend.Waveforms.Noise;
using Wavemend.Waveforms.Signals;
using Column = MathNet.Numerics.LinearAlgebra.Vector<double>;

namespace Wavemend.Fixtures.WholePrior;

public enum WholePriorKind
{
    MirrorPeaks,
    FarPeaks,
    SideLobes,
    LevelTail,
    BrokenSymmetry,
}

/// <summary>A small job whose posterior is more than one peak, with an independent answer over the whole prior.</summary>
/// <param name="Detail">One line that describes it.</param>
internal sealed record WholePriorJob(Trial Trial, Problem Problem, string Detail)
{
    /// <summary>With a noise density of 1, this duration makes a spectrum equal to its whitened form.</summary>
    public const double DurationSeconds = 4;

    public const int FirstBin = 80;

    private const int ReferenceSamples = 10_000;
    private const int MostRefinement = 16;
    private const double SettledDivergence = 0.0015;

    /// <summary>Some problems have only one peak, so about a quarter of all start on a lesser one.</summary>
    private const double LesserPeakChance = 0.35;

    /// <summary>A peak further down than this is not one that an earlier stage would report.</summary>
    private const double LowestPeakNats = 25;

    public static WholePriorJob Make(WholePriorKind kind, int seed)
    {
        var random = new RandomStream(seed, $"whole prior {kind}");
        var lobes = kind == WholePriorKind.SideLobes ? SideLobes.Make(random) : null;
        var band = lobes?.Band ?? Band.Broad(random);
        var noise = random.Noise(band.Bins);
        var feature = kind switch
        {
            WholePriorKind.MirrorPeaks => Features.MirrorPeaks(random, band),
            WholePriorKind.FarPeaks => Features.FarPeaks(random, band),
            WholePriorKind.LevelTail => Features.LevelTail(random, band, noise),
            WholePriorKind.BrokenSymmetry => Features.BrokenSymmetry(random, band),
            _ => lobes,
        };
        var problem = RandomProblem.Around(feature, noise, random);

        var fits = problem.Peaks.Select(peak => Climb(problem, peak)).OrderByDescending(fit => fit.LogLikelihood).ToList();
        var place = problem.Accurate.FirstOfShape;
        double Place(double[] point) => SmallModel.PlaceOf(feature.Parameter.Prior, point[place]);
        var lesser = fits.FindAll(fit =>
            Math.Abs(Place(fit.Point) - Place(fits[0].Point)) > 0.02 && fit.LogLikelihood > fits[0].LogLikelihood - LowestPeakNats);
        if (lesser.Count == 0 || !random.Happens(LesserPeakChance))
        {
            return From(problem, fits[0].Point, seed, problem.Detail);
        }

        var (estimate, logLikelihood) = lesser[random.Index(lesser.Count)];
        return From(problem, estimate, seed, $"{problem.Detail}; starts on a peak {fits[0].LogLikelihood - logLikelihood:F1} nat down");
    }

    public static WholePriorJob Make(NamedProblem name, int seed = 1)
    {
        var problem = NamedProblems.Make(name, seed);
        return From(problem, Climb(problem, problem.Peaks[0]).Point, seed, problem.Detail);
    }

    /// <summary>Samples of the accurate model's posterior over the whole prior.</summary>
    /// <param name="refinement">Multiplies the number of cells in the grid.</param>
    public double[][] Reference(int seed = 0, int refinement = 1) =>
        new GridPosterior(Problem.Accurate, Problem.Data, Problem.Truth, refinement).Draw(ReferenceSamples, seed);

    /// <summary>The outcome, and its divergence from the reference if it is trusted.</summary>
    public (Outcome Outcome, double? Divergence) Judge()
    {
        var outcome = Trial.Run();
        return (outcome, outcome.Verdict == Verdict.Trusted ? JensenShannon.Of(SettledReference(), outcome.Samples).Largest : null);
    }

    /// <summary>A grid in step with a signal's fringes can miss mass, so it is refined until two in a row agree.</summary>
    private double[][] SettledReference()
    {
        double[][] coarse = null;
        for (var refinement = 1; refinement <= MostRefinement; refinement *= 2)
        {
            var fine = new GridPosterior(Problem.Accurate, Problem.Data, Problem.Truth, refinement).TryDraw(ReferenceSamples, refinement);
            if (coarse is not null && fine is not null && JensenShannon.Of(coarse, fine).Largest < SettledDivergence)
            {
                return fine;
            }

            coarse = fine;
        }

        throw new InvalidOperationException($"No two grids agree on {Detail}.");
    }

    private static WholePriorJob From(Problem problem, double[] estimate, int seed, string detail)
    {
        var grid = new FrequencyGrid(DurationSeconds, FirstBin, problem.Data.Length);
        var whitening = new StationaryWhitening(grid, [.. problem.Data.Select(_ => 1.0)]);
        var approximate = new FunctionGenerator(problem.Approximate.Waveform);
        var templates = new TemplateFamily(problem.Accurate.Parameters, approximate, grid, whitening);
        var job = new Job(templates, whitening.Whiten(problem.Data), estimate, new JobSettings { Seed = seed, Samples = 4000 });
        return new WholePriorJob(new Trial(job, problem.Accurate.Waveform, problem.Truth), problem, detail);
    }

    /// <summary>The approximate model's local best fit, from a shape.</summary>
    private static (double[] Point, double LogLikelihood) Climb(Problem problem, double[] start)
    {
        const double Margin = 1e-6;
        var model = problem.Approximate;
        var priors = model.ShapePriors;
        double Inside(double place, int j) =>
            priors[j] is PeriodicPrior ? place - Math.Floor(place) : Math.Clamp(place, Margin, 1 - Margin);
        double[] Values(Column places) => [.. priors.Select((prior, j) => SmallModel.ValueAt(prior, Inside(places[j], j)))];
        double Outside(Column places) =>
            places.Select((place, j) => priors[j] is PeriodicPrior ? 0 : Math.Abs(place - Inside(place, j))).Sum();
        var cost = ObjectiveFunction.Value(places => Outside(places) - model.Fit(problem.Data, model.Shape(Values(places))).LogLikelihood);

        // A simplex can stall, so it starts afresh twice.
        var best = Column.Build.DenseOfEnumerable(priors.Select((prior, j) => SmallModel.PlaceOf(prior, start[j])));
        foreach (var step in new[] { 1e-4, -1e-3, 3e-4 })
        {
            best = NelderMeadSimplex.Minimum(cost, best, Column.Build.Dense(priors.Length, step), 1e-11, 100_000).MinimizingPoint;
        }

        var (amplitude, phase, logLikelihood) = model.Fit(problem.Data, model.Shape(Values(best)));
        return (model.Point(amplitude, phase, Values(best)), logLikelihood);
    }
}
