using Wavemend.Inference.Checks;
using Wavemend.Inference.Corrections;
using Wavemend.Inference.Geometry;
using Wavemend.Inference.Jobs;
using Wavemend.Inference.Sampling;
using Wavemend.Inference.Sampling.Charts;
using Wavemend.Inference.Training;
using Wavemend.Numerics;
using Wavemend.Numerics.Algebra;
using Wavemend.Numerics.Regression;

namespace Wavemend.Inference.Paper;

/// <summary>The training half of the paper's recipe: test the last process, then train a new one about its best fit (Sec. III F).</summary>
internal sealed class PaperTraining(WaveformSpace space, double[] data, CallLedger ledger, PaperOptions options, long seed)
{
    private int Dimension => space.Parameters.Dimension;

    /// <summary>A training set must at least fix a linear function twice over.</summary>
    private int LeastPoints => 2 * (Dimension + 1);

    /// <summary>The first training set, about the approximate model's best fit.</summary>
    public PaperState Start(double[] start)
    {
        var design = Design(0);
        if (options.Factors is { } factors && factors.Count != Dimension)
        {
            throw new JobFailedException(
                $"recipe_options.factors has {factors.Count} values for {Dimension} parameters. Give one for each, or \"derived\".");
        }

        if (design.Length < LeastPoints)
        {
            throw new JobFailedException(
                $"The design keeps only {design.Length} points. Raise recipe_options.points or truncation_radius.");
        }

        if (Cost(design) > ledger.Budget)
        {
            throw new JobFailedException(
                $"One iteration of the recipe paper takes {Cost(design)} accurate calls, and the budget is {ledger.Budget}. "
                + "Raise max_accurate_calls, lower recipe_options.points, or use the recipe auto.");
        }

        space.Bench.Report(new StageProgress("Fitting the approximate model"));
        var candidate = SignalCheck.ConfirmCandidate(space, data, start);
        var centre = CallAt(candidate.Centre, candidate.Frame);

        // The accurate posterior is expected where the approximate one is, less the shift by which one model imitates the other.
        space.Bench.Report(new StageProgress("Estimating the shift of the posterior"));
        var finder = new TwinFinder(space, Leash.For(space, candidate.Centre, candidate.Frame));
        var shift = finder.FindFirst(centre, centre.Point, candidate.Frame).Twin.Shift;
        var region =
            Region(centre, candidate.Frame, () => [.. UncorrectedMembers(candidate).Select(member => member - shift)], doubtSigmas: 0);
        var stored = new StoredPeak(candidate.Centre, candidate.Frame);
        return Learn(
            region, design, stored with { Centre = candidate.Centre - shift }, stored, data.SquaredDistanceTo(candidate.Waveform), sets: 1);
    }

    /// <summary>Held-out calls at the requested points, and then another training set if one is due and can be afforded.</summary>
    public PaperState Continue(PaperState last, TrainingRequest request)
    {
        var calls = ledger.Make(request.Points, CallLedger.BatchSize(Dimension));
        var heldOut = HeldOutError.Measure(
            new CorrectedModel(space, last.Process),
            data,
            calls.Select(call => (call.Point, call.Waveform)),
            CallLedger.BatchSize(Dimension));
        var design = last.TrainingSets < options.Iterations ? Design(last.TrainingSets) : null;
        if (design is null || ledger.Spent + Cost(design) > ledger.Budget)
        {
            return last with { HeldOut = heldOut, FailedCalls = ledger.Failed };
        }

        var centre = CallAt(last.Peak.Centre, last.Peak.Frame);
        var region = Region(centre, last.Peak.Frame, () => request.Notes.Rows("population"), doubtSigmas: heldOut.Waveform);
        var noisePower = options.NoisePower == NoiseEstimate.Accurate ? data.SquaredDistanceTo(centre.Waveform) : last.NoisePower;
        return Learn(region, design, last.Peak, last.Candidate, noisePower, last.TrainingSets + 1);
    }

    private double[][] Design(int number) => TrainingRegion.DesignFor(options, Dimension, new RandomStream(seed, $"design {number}"));

    /// <summary>The calls at the centre, for the axes, at the design's points, and to test the result.</summary>
    private int Cost(double[][] design) => 1 + DifferenceAxes.Calls(Dimension) + design.Length + CallLedger.BatchSize(Dimension);

    private WhitenedCall CallAt(double[] point, Frame frame) =>
        ledger.MakeNear(point, frame, seed) ?? throw new JobFailedException(Judgement.BudgetRanOut(ledger.Budget));

    private double[][] UncorrectedMembers(Peak candidate)
    {
        var posterior = new Posterior(new CorrectedModel(space, new NoCorrection()), data, candidate, Posterior.NoiseCorrected(0));
        var chart = new ChartSite(candidate.Centre, candidate.Frame).Open(space, data, seed);
        return new PosteriorSampler(chart, new RandomStream(seed, "first region")).Population(posterior, null).Points;
    }

    private TrainingRegion Region(WhitenedCall centre, Frame frame, Func<IReadOnlyList<double[]>> members, double doubtSigmas)
    {
        var axes = DifferenceAxes.Find(space, ledger, centre.Point, frame, centre.Waveform.Norm);
        var radius = TrainingRegion.RadiusFor(options, Dimension);
        return options.Factors is { } factors
            ? new(centre.Point, axes, [.. factors], radius)
            : TrainingRegion.Covering(centre.Point, axes, radius, members(), doubtSigmas);
    }

    /// <param name="expected">Where the search for the new best fit starts.</param>
    private PaperState Learn(
        TrainingRegion region, double[][] design, StoredPeak expected, StoredPeak candidate, double noisePower, int sets)
    {
        var set = Collect([.. design.Select(region.Parameters).Where(space.Parameters.Valid.Contains)], $"Making training set {sets}");
        var process = DifferenceProcess.Train(region, set, new KernelFit(options.Metric, options.Solver, options.Nugget), space.Bench);
        space.Bench.Report(new StageProgress("Fitting the corrected model"));
        var peak = Peak.Find(
            new CorrectedModel(space, process), data, expected.Frame.Into(space.Parameters.Valid, expected.Centre), expected.Frame);
        return new PaperState
        {
            Process = process,
            Peak = new StoredPeak(peak.Centre, peak.Frame),
            Candidate = candidate,
            NoisePower = noisePower,
            Gamma = set.Coordinates.Average(difference => difference.NormSquared) / space.Whitening.DegreesOfFreedom,
            CompressionError = set.ErrorBound,
            TrainingSets = sets,
            FailedCalls = ledger.Failed,
        };
    }

    private TrainingSet Collect(double[][] points, string stage)
    {
        var set = new TrainingSet(space, options.CompressionError, options.MaxRank);

        // Batches of equal size, because the ledger gives up when a whole batch fails, and a last batch of one often would.
        var batches = (points.Length + TrainingSet.BatchSize - 1) / TrainingSet.BatchSize;
        for (var i = 0; i < batches; i++)
        {
            var (start, end) = (i * points.Length / batches, (i + 1) * points.Length / batches);
            space.Bench.Report(new StageProgress(stage, start, points.Length));
            set.Add(ledger.Make(points[start..end], end - start));
        }

        return set.Points.Count >= LeastPoints ? set : throw new JobFailedException(
            $"Only {set.Points.Count} training points lie in the valid range and have both waveforms. "
            + "Raise recipe_options.points, or narrow the priors.");
    }
}
