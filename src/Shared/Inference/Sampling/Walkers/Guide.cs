using MathNet.Numerics.Statistics;
using Wavemend.Numerics.Algebra;
using Wavemend.Numerics.Devices;
using Wavemend.Numerics.Regression;

namespace Wavemend.Inference.Sampling.Walkers;

/// <summary>
/// A cheap likeness of a posterior in straightened coordinates: the walkers' Student t, times a Gaussian process for what that misses.
/// </summary>
/// <remarks>The process is held within bounds and falls back to 1 far from its points, so the likeness has the t's tails.</remarks>
internal sealed class Guide
{
    /// <summary>The likeness is never further below the t than this, in its log. So no region that the t proposes is shut out.</summary>
    private const double Depth = 4;

    /// <summary>The cost of a fit grows as the cube of this. In six dimensions it gives the log-density to 0.04.</summary>
    private const int MostPoints = 1200;

    /// <summary>From a smooth posterior to a rough one. A length is a multiple of √d, which is the points' own radius.</summary>
    private static readonly (double Length, double Nugget)[] Kernels = [(1.1, 1e-4), (1.1, 1e-2), (0.5, 1e-2), (0.5, 1)];

    private readonly KernelModel process;
    private readonly double highest;

    private Guide(KernelModel process, double highest) => (this.process, this.highest) = (process, highest);

    /// <summary>Of several kernels, the one that best foresees half of the members from the rest and the proposals.</summary>
    /// <param name="members">Points of the posterior, each with the log of its density over the t's.</param>
    /// <param name="proposals">The same for draws from the t.</param>
    public static Guide Fit((double[] Y, double Log)[] members, IEnumerable<(double[] Y, double Log)> proposals, IComputeDevice device)
    {
        var (level, half) = (members.Select(member => member.Log).Median(), members.Length / 2);
        var known = members[..half].Concat(proposals.Where(proposal => double.IsFinite(proposal.Log))).Take(MostPoints).ToArray();
        double Height(double log) => Math.Max(log - level, -Depth);

        var (dimension, highest) = (members[0].Y.Length, known.Max(point => Height(point.Log)));
        using var fit = new Hyperlikelihood(
            device, [.. known.Select(point => point.Y)], [.. known.Select(point => new[] { Height(point.Log) })], LinearSolver.Cholesky);
        var radii = ArrayAlgebra.Tabulate(dimension, _ => Math.Sqrt(dimension));
        return Kernels
            .Select(each => SquaredExponential.WithLengths(each.Length * radii, each.Nugget))
            .Select(kernel => new Guide(fit.Model(kernel, CancellationToken.None), highest))
            .MinBy(guide => members[half..].Sum(member => Math.Abs(guide.LogExcess(member.Y) - Height(member.Log))))!;
    }

    /// <summary>Up to a constant.</summary>
    public double LogDensity(double[] y) => StudentMove.LogShape(y) + LogExcess(y);

    private double LogExcess(double[] y) => Math.Clamp(process.Mean(y)[0], -Depth, highest);
}
