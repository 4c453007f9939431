using MathNet.Numerics.Distributions;
using Wavemend.Inference.Geometry;
using Wavemend.Inference.Priors;
using Wavemend.Numerics;
using Wavemend.Numerics.Algebra;

namespace Wavemend.Inference.Sampling.Broad;

/// <param name="LogRatio">See <see cref="Placement.LogRatio"/>.</param>
internal sealed record ScoredShape(double[] U, double LogRatio);

/// <summary>
/// The approximate posterior over a signal's <i>shape</i>: all parameters but the placing ones, in coordinates u in which their prior is
/// a unit normal distribution. Its thin windings lie in the placing parameters, so what is left is smooth.
/// </summary>
/// <param name="anchor">The approximate model's best fit. A periodic prior is cut opposite to it.</param>
internal sealed class Shapes(WaveformSpace space, double[] data, double[] anchor, Placing placing)
{
    /// <summary>A share of a prior that is nearer than this to 0 or 1 counts as this near.</summary>
    private const double LeastShare = 1e-12;

    private int calls;
    private int failures;

    public WaveformSpace Space => space;

    public double[] Data => data;

    public Placing Placing => placing;

    /// <summary>The parameters of the shape.</summary>
    public int[] Indices { get; } = [.. Enumerable.Range(0, anchor.Length).Except(placing.Indices)];

    /// <summary>The share of the calls so far at which the model had no waveform. Such points count as impossible.</summary>
    public double FailedShare => failures / Math.Max(calls, 1.0);

    /// <summary>The log of the prior's density in u.</summary>
    public static double LogPrior(double[] u) => -(u.NormSquared + u.Length * Math.Log(Math.Tau)) / 2;

    /// <summary>One call. Null if the model has no waveform of this shape.</summary>
    public Placement? Place(double[] u)
    {
        double[] point = [.. anchor];
        foreach (var (j, share) in Indices.Zip(u.Select(value => Normal.CDF(0, 1, value))))
        {
            point[j] = PriorOf(j).Quantile(PriorOf(j) is PeriodicPrior ? Wrapped(share + Cut(j)) : share);
        }

        return Call(point) is { Norm: > 0 } waveform ? new(placing, space.Parameters, space.Whitening.Layout, point, waveform, data) : null;
    }

    /// <summary>One call each.</summary>
    public ScoredShape[] Score(double[][] points) =>
        Threads.Map(points, u => new ScoredShape(u, Place(u)?.LogRatio ?? double.NegativeInfinity));

    public double[]? Call(double[] point)
    {
        var waveform = space.Approximate.TryAt(point);
        Interlocked.Increment(ref calls);
        Interlocked.Add(ref failures, waveform is null ? 1 : 0);
        return waveform;
    }

    /// <summary>The coordinates of a point's shape.</summary>
    public double[] Coordinates(double[] point) => Array.ConvertAll(Indices, j => Normal.InvCDF(0, 1, Math.Clamp(
        PriorOf(j) is PeriodicPrior prior
            ? Wrapped((point[j] - prior.Low) / (prior.High - prior.Low) - Cut(j))
            : ShareBelow(PriorOf(j), point[j]),
        LeastShare,
        1 - LeastShare)));

    private static double Wrapped(double share) => share - Math.Floor(share);

    private static double ShareBelow(Prior prior, double value)
    {
        var (low, high) = (0.0, 1.0);
        while (high - low > LeastShare)
        {
            (low, high) = prior.Quantile((low + high) / 2) < value ? ((low + high) / 2, high) : (low, (low + high) / 2);
        }

        return low;
    }

    private double Cut(int j) => (anchor[j] - PriorOf(j).Low) / (PriorOf(j).High - PriorOf(j).Low) - 0.5;

    private Prior PriorOf(int j) => space.Parameters.Parameters[j].Prior;
}
