using Wavemend.Inference.Checks;
using Wavemend.Inference.Corrections;
using Wavemend.Inference.Geometry;
using Wavemend.Inference.Jobs;
using Wavemend.Inference.Summaries;
using Wavemend.Inference.Training;
using Wavemend.Numerics;
using Wavemend.Numerics.Algebra;

namespace Wavemend.Inference.Auto.Reweighting;

/// <summary>Train for a broad posterior: make a batch of calls, judge the last correction by them, and learn from all the calls.</summary>
internal sealed class ReweightingTraining(WaveformSpace space, Job job, Breadth breadth, CallLedger ledger)
{
    /// <summary>The share of a batch whose phase may be missed by a turn's worth without that being a convention.</summary>
    private const double LostShare = 0.2;

    /// <summary>Enough to measure a drift to 0.03σ.</summary>
    private const int DriftSamples = 2000;

    /// <summary>One in this many of those gets a true call under the tested correction.</summary>
    private const int ComparedStride = 10;

    private readonly Conventions conventions = new(space, breadth.Placing);
    private readonly Lazy<FirstPool> first = new(() => FirstPool.Open(space, job, breadth));

    /// <summary>From the calls that the job has made so far, and those of a job that it builds on.</summary>
    public ReweightedState Start(IReadOnlyList<StoredTwin> inherited)
    {
        var own = ledger.RecallAll().Select(
            call => TwinOf(call, inherited.Count == 0 ? new double[call.Point.Length] : Nearest(inherited, call).Shift));
        return Learned([.. inherited, .. own], tests: []);
    }

    public ReweightedState Continue(ReweightedState last, TestBatch batch)
    {
        var (spent, offsets) = (ledger.Spent, last.Correction.Offsets);
        var (twins, errors, lost) = (last.Twins.ToList(), new List<(double, double, double)>(), 0);
        var (reweighter, model) = (new Reweighter(space, job.Data, last.Correction), last.Model(space));
        foreach (var calls in ledger.MakeInParts(batch.Points, batch.Wanted, BroadCorrection.Chunk))
        {
            var found = Threads.Map(calls, call => TwinOf(call, offsets.At(call.Point)));
            errors.AddRange(Threads.Map(calls, call => Error(call, batch.WeightOf(call.Point), reweighter, model)));
            lost += found.Count(twin => conventions.Turn(twin.Shift - offsets.At(twin.Point)) > Unwinding.LostTurn);
            twins.AddRange(found);
        }

        var unwinds = !last.IsUnwound && lost > LostShare * errors.Count;
        var state = Learned(unwinds ? Unwound(twins, batch) : twins, [.. last.Tests, ReweightingTest.Of(spent, errors)]);
        var pool = batch.Pursuit?.Open(breadth.Shapes(space, job.Data), first.Value, job.Settings.Seed) ?? first.Value.Pool;
        CorrectedPoint[] Posterior(ReweightedState of) =>
            new Reweighter(space, job.Data, of.Correction).Apply(pool).Resampled(DriftSamples);
        var (before, after) = (Posterior(last), Posterior(state));
        var moved = Drift.BetweenRanks([.. before.Select(point => point.Twin.Point)], [.. after.Select(point => point.Twin.Point)]);
        return state with
        {
            IsUnwound = last.IsUnwound || unwinds,
            Pursuit = batch.Pursuit,
            Drift = Math.Max(moved, Disagreement(after, last.Model(space))),
        };
    }

    /// <summary>
    /// The scatter in ln L between a new correction and the tested one, at the new posterior's points. It shows a change of the offset,
    /// which moves no twin. It is taken from their divergence, so that one far point cannot set it.
    /// </summary>
    private double Disagreement(CorrectedPoint[] posterior, CorrectedModel tested)
    {
        var errors = Threads.Map(
            [.. posterior.Where((_, i) => i % ComparedStride == 0)],
            point =>
                (1.0, -(tested.Surface.TryAt(point.Point)?.SquaredDistanceTo(job.Data) ?? double.MaxValue) / 2 - point.LogLikelihood, 0.0));
        return Math.Sqrt(8 * ReweightingTest.Of(spent: 0, errors).Divergence);
    }

    private StoredTwin Nearest(IEnumerable<StoredTwin> twins, WhitenedCall call) => twins.MinBy(twin => Distance(twin.Point, call.Point))!;

    private double Distance(double[] point, double[] other) =>
        ((space.Parameters.NearestBranch(point, other) - other) / breadth.Anchor.Frame.Sigmas).Norm;

    private StoredTwin TwinOf(WhitenedCall call, double[] guess) => new(call.Number, call.Point, conventions.Offset(call, guess));

    /// <summary>The likelihood is foreseen as the samples get it, from the twin's few coordinates.</summary>
    private (double Weight, double Error, double Power) Error(WhitenedCall call, double weight, Reweighter reweighter, CorrectedModel model)
    {
        var twin = model.Correction.Twin(call.Point);
        var foreseen = reweighter.LogLikelihood(call.Point, first.Value.View.See(twin, space.Approximate.At(twin), job.Data));
        var power = model.Predict(call.Point).Waveform.SquaredDistanceTo(call.Waveform);
        return (weight, -job.Data.SquaredDistanceTo(call.Waveform) / 2 - foreseen, power);
    }

    private List<StoredTwin> Unwound(List<StoredTwin> twins, TestBatch batch)
    {
        space.Bench.Report(new StageProgress("Counting the turns between the two models' phases"));
        var centre = twins.MinBy(twin => Distance(twin.Point, breadth.Anchor.Centre))!;
        var unwinding = new Unwinding(
            space.Parameters, centre.Point, [.. first.Value.Members().Columns().Select(column => Moments.Of(column).Sigma)]);
        var calls = unwinding.Ladder(ledger, batch.Points).Concat(
            twins.Except([centre]).Select(twin => ledger.Recall(twin.Number, twin.Point)));
        return [centre, .. unwinding.Follow([(centre.Point, centre.Shift)], calls, TwinOf, twin => twin.Shift)];
    }

    private ReweightedState Learned(List<StoredTwin> twins, IReadOnlyList<ReweightingTest> tests)
    {
        var members = first.Value.Members();
        space.Bench.Report(new StageProgress("Training the Gaussian processes"));
        var offsets = OffsetField.Train(space, breadth, twins, members);

        // The first chunk sets most of the basis, so it takes calls from every batch.
        var calls = twins.Index().OrderBy(twin => twin.Index % (1 + twins.Count / BroadCorrection.Chunk))
            .Select(twin => ledger.Recall(twin.Item.Number, twin.Item.Point));
        var correction = BroadCorrection.Train(space, offsets, first.Value.View, calls, members);
        return new(breadth, correction, twins, tests) { FailedCalls = ledger.Failed };
    }
}
