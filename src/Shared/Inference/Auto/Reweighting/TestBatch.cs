using Wavemend.Inference.Geometry;
using Wavemend.Inference.Jobs;
using Wavemend.Inference.Sampling;
using Wavemend.Inference.Sampling.Broad;
using Wavemend.Numerics;
using Wavemend.Numerics.Algebra;

namespace Wavemend.Inference.Auto.Reweighting;

/// <summary>
/// Accurate calls that are a weighted sample of the corrected posterior, and lean to where the correction is least known.
/// </summary>
/// <param name="Points">
/// In random order, so that any first part is such a sample too. Those beyond the wanted ones replace failures.
/// </param>
/// <param name="Weights">The corrected posterior's density over that from which each was drawn.</param>
internal sealed record TestBatch(IReadOnlyList<double[]> Points, double[] Weights, int Wanted)
{
    /// <summary>
    /// This share is drawn as if there were no correction, so that a region which it wrongly empties is still tried. As much again is
    /// drawn under a lower power of the approximate likelihood, where the accurate model may have mass that nothing else would show.
    /// </summary>
    private const double UncorrectedShare = 0.18;

    /// <summary>The process's doubt is found at this many times the points of a batch.</summary>
    private const int CandidatesPerPoint = 6;

    /// <summary>See <see cref="ReweightedState.Pursuit"/>.</summary>
    public Pursuit? Pursuit { get; init; }

    /// <summary>Each batch adds half to the calls, so that a job makes few tests and overshoots little.</summary>
    public static int SizeAfter(int spent) => Math.Max(ReweightingTest.LeastCalls, spent / 2);

    public static TestBatch Choose(WaveformSpace space, Reweighted posterior, ReweightedState state, int wanted, RandomStream random)
    {
        var (count, corrected) = (wanted + wanted / 2, posterior.Weights.Shares);
        var tempered = new ImportanceWeights(
            [.. posterior.Pool.Points.Zip(posterior.Pool.LogWeights, (seen, log) => log + (1 - Tempering.LastPower) * seen.Residual / 2)]);
        var mixed = (1 - 2 * UncorrectedShare) * corrected + UncorrectedShare * (posterior.Pool.Weights.Shares + tempered.Shares);

        // A call is no test at a point that has had one. Its shape tells a point, since the offset changes from batch to batch.
        var shape = state.Correction.Offsets.Features.Indices;
        string Key(double[] point) => string.Join(' ', shape.Select(j => BitConverter.DoubleToInt64Bits(point[j])));
        var called = state.Twins.Select(twin => Key(twin.Point)).ToHashSet();
        int[] candidates = [.. Picks(mixed, CandidatesPerPoint * count, random)
            .Where(i => double.IsFinite(posterior.Points[i].LogGain) && !called.Contains(Key(posterior.Points[i].Point)))];
        if (candidates.Length == 0)
        {
            return new([], [], 0);
        }

        var doubts = state.Correction.Remainders.Doubts(
            space.Bench, [.. candidates.Select(i => state.Correction.InputAt(posterior.Points[i].Point, posterior.Points[i].Twin))]);
        var floor = doubts.Average() / 2;
        var leanings = Array.ConvertAll(doubts, doubt => doubt + floor);
        var picks = Picks(leanings, count, random).CountBy(pick => candidates[pick]).ToArray();
        var leaningOf = candidates.Zip(leanings).DistinctBy(pair => pair.First).ToDictionary();
        var distinct = picks.DistinctBy(pick => Key(posterior.Points[pick.Key].Point)).ToArray();
        random.Shuffle<KeyValuePair<int, int>>(distinct);
        return new(
            [.. distinct.Select(pick => posterior.Points[pick.Key].Point)],
            [.. distinct.Select(pick => pick.Value * corrected[pick.Key] / (mixed[pick.Key] * leaningOf[pick.Key]))],
            Math.Min(wanted, distinct.Length));
    }

    public static TestBatch From(TrainingRequest request) =>
        new(request.Points, request.Notes.Row("test_weights"), (int)request.Notes.Number("wanted"))
        {
            Pursuit = Pursuit.From(request.Notes.Part("pursuit")),
        };

    public TrainingRequest ToRequest(int iteration) => new(
        iteration,
        Points,
        new NamedArrays().Add("test_weights", Weights).Add("wanted", Wanted).Add("pursuit", Pursuit?.ToArrays() ?? new()));

    /// <summary>0 for a call that an earlier run made at another point under the same number.</summary>
    public double WeightOf(double[] point) => Points.Zip(Weights).FirstOrDefault(asked => asked.First.SequenceEqual(point)).Second;

    private static int[] Picks(double[] weights, int count, RandomStream random) =>
        new ImportanceWeights(Array.ConvertAll(weights, Math.Log)).Resample(count, random.Uniform());
}
