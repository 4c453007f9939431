using Wavemend.Inference.Corrections;
using Wavemend.Inference.Geometry;
using Wavemend.Numerics;
using Wavemend.Numerics.Algebra;

namespace Wavemend.Inference.Training;

/// <summary>
/// Follows a shift of the phase that turns round across the posterior, as it does between models with different conventions. A call
/// shows that shift only up to whole turns, so the turns are counted outward from the centre, starting with calls close to it.
/// </summary>
/// <param name="sigmas">The posterior's marginal widths.</param>
internal sealed class Unwinding(ParameterSpace parameters, double[] centre, double[] sigmas)
{
    /// <summary>In radians of the waveform. A batch whose twins are missed by more than this may be off by whole turns.</summary>
    public const double LostTurn = 1;

    /// <summary>
    /// Shares of the way out. The first allows eight turns from the centre to the rim, and the second shows how they bend.
    /// </summary>
    private static readonly double[] Rungs = [1.0 / 32, 1.0 / 4];

    /// <summary>In σ: almost linear across the posterior.</summary>
    private const double StartingLength = 30;

    /// <summary>Makes calls part of the way out to some points: on each rung, as many as fix a linear function.</summary>
    public List<WhitenedCall> Ladder(CallLedger ledger, IReadOnlyList<double[]> points) => [.. Rungs.SelectMany(share => ledger.Make(
        [.. points.Select(point => centre + share * (parameters.NearestBranch(point, centre) - centre))],
        CallLedger.BatchSize(centre.Length)))];

    /// <summary>What is found for each call, each from the shift that those nearer to the centre foresee.</summary>
    /// <param name="known">Points near the centre, with their shifts.</param>
    /// <param name="find">From a call and a guess of its shift.</param>
    public List<T> Follow<T>(
        IEnumerable<(double[] Point, double[] Shift)> known,
        IEnumerable<WhitenedCall> calls,
        Func<WhitenedCall, double[], T> find,
        Func<T, double[]> shiftOf)
    {
        var (shifts, found) = (known.ToList(), new List<T>());
        var waiting = calls.OrderBy(call => Inputs(call.Point).Norm).ToArray();
        while (found.Count < waiting.Length)
        {
            var process = KrigingTraining.Train(
                shifts.ConvertAll(one => Inputs(one.Point)),
                shifts.ConvertAll(one => one.Shift / sigmas),
                groups: ArrayAlgebra.Tabulate(centre.Length, j => j),
                [Array.ConvertAll(centre, _ => StartingLength)]);
            var next = waiting.Skip(found.Count).Take(found.Count == 0 ? CallLedger.BatchSize(centre.Length) : 1 + found.Count / 6)
                .ToArray();
            var more = Threads.Map(next, call => find(call, sigmas * process.Mean(Inputs(call.Point))));
            shifts.AddRange(next.Zip(more, (call, one) => (call.Point, shiftOf(one))));
            found.AddRange(more);
        }

        return found;
    }

    private double[] Inputs(double[] point) => (parameters.NearestBranch(point, centre) - centre) / sigmas;
}
