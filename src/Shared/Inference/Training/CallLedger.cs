using Wavemend.Inference.Geometry;
using Wavemend.Inference.Jobs;
using Wavemend.Numerics;
using Wavemend.Numerics.Algebra;

namespace Wavemend.Inference.Training;

/// <summary>An accurate call, with its point unrolled and its waveform H whitened.</summary>
internal sealed record WhitenedCall(int Number, double[] Point, double[] Waveform);

internal sealed record StrayCall(int Number, double[] Point);

/// <summary>Numbers the accurate calls, keeps them within the budget, and works round those that fail.</summary>
internal sealed class CallLedger(IAccurateCalls accurate, WaveformSpace space, int budget, int spent, int failed)
{
    /// <summary>If a third of all calls fail at random, this many in a row do so once in a thousand times.</summary>
    private const int MaxAttempts = 6;

    /// <summary>In σ, for each attempt so far.</summary>
    private const double RetryStep = 0.1;

    private const int LeastBatch = 5;

    private string? lastFailure;

    public int Budget => budget;

    public int Spent { get; private set; } = spent;

    public int Failed { get; private set; } = failed;

    /// <summary>Whether a point lies on the peak for which calls are being made.</summary>
    public Func<double[], bool> IsOnThisPeak { get; set; } = _ => true;

    /// <summary>
    /// Calls of an earlier run that came up under their numbers while another peak was being worked on. A run of the first release
    /// made all its calls on one peak. They wait here until their own peak wants calls.
    /// </summary>
    public List<StrayCall> Strays { get; init; } = [];

    /// <summary>The fewest calls that fix a linear function, but enough to measure a scatter.</summary>
    public static int BatchSize(int dimension) => Math.Max(dimension + 1, LeastBatch);

    /// <summary>
    /// Calls at the first points, and at one more for each that fails, until there are enough or the budget or the points end.
    /// </summary>
    /// <exception cref="JobFailedException">Every call failed.</exception>
    public List<WhitenedCall> Make(IReadOnlyList<double[]> points, int wanted)
    {
        var calls = TakeStrays(points, wanted);
        var (waiting, tried) = (points.Skip(calls.Count).ToList(), 0);
        while (waiting.Take(Math.Min(wanted - calls.Count, budget - Spent)).ToArray() is { Length: > 0 } batch)
        {
            space.Bench.Report(new StageProgress("Calling the accurate model", calls.Count, wanted));
            foreach (var (call, point) in accurate.Make(Spent, [.. batch.Select(space.Parameters.ForModel)]).Zip(batch))
            {
                Spent++;
                if (call.Spectrum is not null && !call.Point.SequenceEqual(space.Parameters.ForModel(point)) && !IsOnThisPeak(call.Point))
                {
                    Strays.Add(new(call.Number, call.Point));
                    continue;
                }

                waiting.Remove(point);
                tried++;
                if (Whiten(call, point) is { } whitened)
                {
                    calls.Add(whitened);
                    space.Bench.Report(new StageProgress("Calling the accurate model", calls.Count, wanted));
                }
                else
                {
                    (Failed, lastFailure) = (Failed + 1, call.Failure ?? "It gave values that are not finite.");
                }
            }
        }

        return calls.Count > 0 || tried == 0
            ? calls
            : throw new JobFailedException($"The accurate model failed at {tried} points in a row. {lastFailure}");
    }

    /// <summary>The same for a batch that is too large to hold at once.</summary>
    public IEnumerable<List<WhitenedCall>> MakeInParts(IReadOnlyList<double[]> points, int wanted, int part)
    {
        for (var (tried, made) = (0, 0); made < wanted && tried < points.Count && Spent < budget;)
        {
            var before = Spent;
            var calls = Make([.. points.Skip(tried)], Math.Min(part, wanted - made));
            (tried, made) = (tried + Spent - before, made + calls.Count);
            yield return calls;
        }
    }

    /// <summary>Every call so far that gave a waveform.</summary>
    public IEnumerable<WhitenedCall> RecallAll() =>
        Enumerable.Range(0, Spent).Select(accurate.Recall).Select(call => Whiten(call, call.Point)).OfType<WhitenedCall>();

    /// <summary>One call at a point, or as near to it as the model works. Null if the budget is spent.</summary>
    public WhitenedCall? MakeNear(double[] point, Frame frame, long seed)
    {
        var random = new RandomStream(seed, $"retries of call {Spent}");
        var attempts = ArrayAlgebra.Tabulate(MaxAttempts, attempt =>
            frame.Into(space.Parameters.Valid, point + frame.Axes * (attempt * RetryStep * random.Gaussians(point.Length))));
        return Make(attempts, wanted: 1).FirstOrDefault();
    }

    /// <param name="point">Where the call counts as made: its own point on any branch, or an exact image of that.</param>
    public WhitenedCall Recall(int number, double[] point) =>
        Whiten(accurate.Recall(number) with { Point = point }, point)
            ?? throw new JobFailedException($"The stored accurate call {number} has no waveform. Run the job again.");

    private List<WhitenedCall> TakeStrays(IReadOnlyList<double[]> points, int wanted)
    {
        var taken = Strays.Where(stray => IsOnThisPeak(stray.Point)).Take(wanted).ToList();
        Strays.RemoveAll(taken.Contains);
        return [.. taken.Zip(points, (stray, point) => Recall(stray.Number, space.Parameters.NearestBranch(stray.Point, point)))];
    }

    private WhitenedCall? Whiten(AccurateCall call, double[] asked) =>
        call.Spectrum is not null && space.Whitening.Whiten(call.Spectrum) is var waveform && double.IsFinite(waveform.NormSquared)
            ? new WhitenedCall(call.Number, space.Parameters.NearestBranch(call.Point, asked), waveform)
            : null;
}
