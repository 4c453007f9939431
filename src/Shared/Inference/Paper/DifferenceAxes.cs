using MathNet.Numerics.LinearAlgebra;
using Wavemend.Inference.Geometry;
using Wavemend.Inference.Training;
using Wavemend.Numerics;
using Wavemend.Numerics.Algebra;
using static Wavemend.Numerics.Algebra.ArrayAlgebra;

namespace Wavemend.Inference.Paper;

/// <summary>The principal axes vᵢ/√λᵢ of the Fisher matrix Γ of ε/|ε|, with ε = h_app − h_acc, largest λ first (Sec. II D).</summary>
/// <remarks>
/// Γ is far too ill-conditioned to decompose in physical units. It is found along a frame B, where it is mild; the axes are then
/// the columns of BΓ^(−1/2), turned until they are orthogonal in relative units θ/|θ|.
/// </remarks>
internal static class DifferenceAxes
{
    /// <summary>In σ: far above a model's numerical noise, and far below where a valley bends.</summary>
    private const double Step = 0.02;

    /// <summary>
    /// A share of the waveform's own λ. The direction of ε does not depend on the distance at all, yet its axis must be finite.
    /// </summary>
    private const double LeastEigenvalue = 1e-4;

    public static int Calls(int dimension) => 2 * dimension;

    /// <param name="snr">Of the waveform, whose own normalised Fisher matrix along the frame is I/snr².</param>
    public static Frame Find(WaveformSpace space, CallLedger ledger, double[] centre, Frame frame, double snr)
    {
        var d = frame.Dimension;
        var middle = frame.Into(space.Parameters.Valid.Shrink(Step * frame.Sigmas), centre);
        var first = ledger.Spent;
        var calls = ledger.Make(Tabulate(Calls(d), i => middle + (i < d ? Step : -Step) * frame.Axis(i % d)), Calls(d));
        var directions = calls.Zip(Threads.Map(calls, call => Direction(space, call)))
            .ToDictionary(pair => pair.First.Number - first, pair => pair.Second);
        var slopes = Tabulate(d, k => directions.GetValueOrDefault(k) is { } ahead && directions.GetValueOrDefault(d + k) is { } behind
            ? snr / (2 * Step) * (ahead - behind)
            : null);

        // Where a call failed or the models agree, the waveform's own Fisher matrix stands in.
        var fisher = Matrix<double>.Build.Dense(d, d, (i, j) => slopes[i] is { } a && slopes[j] is { } b ? a.Dot(b) : i == j ? 1 : 0);
        var unitSteps = frame.Axes * SmallMatrices.FromColumns(
            fisher.Eigenpairs().Select(pair => snr / Math.Sqrt(Math.Max(pair.Value, LeastEigenvalue)) * pair.Vector));
        var relative = SmallMatrices.Diagonal(Tabulate(d, j => 1 / Math.Max(Math.Abs(centre[j]), frame.Sigmas[j]))) * unitSteps;
        return new Frame(unitSteps * SmallMatrices.FromColumns(relative.Svd().VT.ToRowArrays().Reverse()));
    }

    /// <summary>ε/|ε|, or null where there is none.</summary>
    private static double[]? Direction(WaveformSpace space, WhitenedCall call) =>
        TrainingSet.Difference(space, call) is { Norm: > 0 } difference ? 1 / difference.Norm * difference : null;
}
