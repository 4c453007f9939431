using MathNet.Numerics.LinearAlgebra;
using Wavemend.Numerics;
using Wavemend.Numerics.Algebra;

namespace Wavemend.Inference.Geometry;

/// <summary>A frame in which the Fisher matrix of the data and the prior is the identity, and the tangents J along its axes.</summary>
/// <remarks>
/// It is found by differentiating along the last frame and whitening, until nothing changes. The axes are then turned so that the
/// first alone moves the loosest parameter, the first two the next, and so on: a curved valley is a graph over the early axes.
/// </remarks>
internal sealed record FisherFrame(Frame Frame, double[][] Tangents)
{
    private const int MaxRounds = 8;

    /// <summary>
    /// The frame has settled when every eigenvalue is within this of 1 in its log: each step had the right size within twofold.
    /// </summary>
    private const double SettledLogEigenvalue = 1.4;

    /// <summary>Smaller eigenvalues are lost in the differences' error, so an axis grows at most 10⁴-fold in a round.</summary>
    private const double LeastEigenvalue = 1e-8;

    /// <summary>The first probe of a parameter, as a share of its range. A million cycles of phase move by milliradians.</summary>
    private const double FirstProbe = 1e-9;

    /// <summary>A probe is believed if it moves the waveform by this to a hundred times this: above noise, and still linear.</summary>
    private const double LeastProbeChange = 0.01;

    private const int MaxProbes = 8;

    /// <param name="start">A frame from a point nearby, which saves most of the work.</param>
    /// <param name="leash">The widths of Gaussian constraints that count besides the prior.</param>
    /// <param name="known">The tangents at the point along <paramref name="start"/>, if they are at hand. They are used up.</param>
    public static FisherFrame Find(Surface surface, double[] point, Frame? start = null, double[]? leash = null, double[][]? known = null)
    {
        var frame = start ?? Uncoupled(surface, point);
        for (var round = 1; ; round++)
        {
            var tangents = round == 1 && known is not null ? known : surface.Tangents(point, frame);
            var fisher = surface.Fisher(tangents) + frame.Stiffness(surface.Parameters.PriorSigmas);
            var pairs = (leash is null ? fisher : fisher + frame.Stiffness(leash)).Eigenpairs();
            var turn = SmallMatrices.FromColumns(pairs.Select(pair => 1 / Math.Sqrt(Math.Max(pair.Value, LeastEigenvalue)) * pair.Vector));
            turn *= LoosestFirst(frame.Axes * turn, surface.Parameters.RangeSigmas);
            frame = new Frame(frame.Axes * turn);
            if (round == MaxRounds || pairs.All(pair => Math.Abs(Math.Log(pair.Value)) < SettledLogEigenvalue))
            {
                tangents.MixInPlace(turn.ToColumnArrays());
                return new FisherFrame(frame, tangents);
            }

            surface.Spares.Return(tangents);
        }
    }

    /// <summary>A diagonal frame, each of whose steps changes the waveform by 1 or spans the prior.</summary>
    private static Frame Uncoupled(Surface surface, double[] point)
    {
        var (parameters, here) = (surface.Parameters, surface.At(point));
        return new Frame(SmallMatrices.Diagonal(Threads.Map([.. Enumerable.Range(0, point.Length)], j =>
        {
            var widest = parameters.PriorSigmas[j];
            var step = Math.Min(FirstProbe * parameters.RangeSigmas[j], widest);
            for (var probe = 1; ; probe++)
            {
                var change = surface.At(point.With(j, point[j] + step <= parameters.Valid.High[j] ? point[j] + step : point[j] - step))
                    .DistanceTo(here);
                var linear = change <= 100 * LeastProbeChange;
                if (probe == MaxProbes || (linear && (change >= LeastProbeChange || step == widest)))
                {
                    return Math.Min(step / change, widest);
                }

                step = Math.Min(step * Math.Min(10 * LeastProbeChange / change, 1e3), widest);
            }
        })));
    }

    /// <summary>The rotation that makes the axes triangular, by Gram-Schmidt on their rows with the longest first.</summary>
    private static Matrix<double> LoosestFirst(Matrix<double> axes, double[] scales) => SmallMatrices.FromColumns(
        GramSchmidt.Pivoted(axes.ToRowArrays().Select((row, j) => 1 / scales[j] * row), (_, row) => row.NormSquared)
            .Select(row => 1 / row.Remainder.Norm * row.Remainder));
}
