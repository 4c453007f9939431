using Wavemend.Numerics.Algebra;
using Wavemend.Numerics.Devices;
using Wavemend.Numerics.Optimisers;
using static Wavemend.Numerics.Algebra.ArrayAlgebra;

namespace Wavemend.Numerics.Regression;

internal enum KernelMetric
{
    /// <summary>One length for each coordinate.</summary>
    Diagonal,

    /// <summary>All d(d + 1)/2 entries.</summary>
    Full,
}

/// <summary>
/// Chooses a kernel by maximising the <see cref="Hyperlikelihood"/>, for points that span a few units in each coordinate.
/// </summary>
/// <remarks>
/// The optimiser's coordinates are ln ℓₐ, ln(nugget) and the shears tₐ_b below the diagonal, with Aₐ_b = tₐ_b/ℓₐ and tₐₐ = 1.
/// </remarks>
/// <param name="Nugget">Null to fit it too.</param>
internal sealed record KernelFit(KernelMetric Metric, LinearSolver Solver, double? Nugget)
{
    /// <summary>From far below the spacing of any design, to where the process is linear across it.</summary>
    private const double ShortestLength = 0.02, LongestLength = 3000;

    /// <summary>Some hundred times the rounding of K at N = 4096, so that every device finds a factor.</summary>
    private const double LeastNugget = 1e-10;

    /// <summary>Conjugate gradients need steps in proportion to 1/√nugget.</summary>
    private const double LeastIterativeNugget = 1e-4;

    private const double StartingNugget = 1e-6, MostShear = 100;

    /// <summary>In ln Z, where differences under 1 mean nothing.</summary>
    private const double Tolerance = 0.5;

    private const int MaxSteps = 200;

    /// <param name="outputs">One row for each point, less their mean.</param>
    /// <param name="lengths">Where the search starts.</param>
    /// <param name="tried">Sees each kernel and its ln Z. It may throw to end the fit.</param>
    /// <exception cref="NotConvergedException">A solve did not converge, or K has no factor.</exception>
    public KernelModel Train(
        IComputeDevice device,
        IReadOnlyList<double[]> points,
        IReadOnlyList<double[]> outputs,
        double[] lengths,
        Action<SquaredExponential, double> tried,
        CancellationToken cancellation)
    {
        var d = lengths.Length;
        double[] best = [.. lengths.Select(length => Math.Log(length)), Math.Log(Nugget ?? StartingNugget), .. new double[d * (d - 1) / 2]];
        if (outputs.All(output => output.NormSquared == 0))
        {
            return new(KernelAt(best, d), points, outputs.Columns(), Variance: 0);
        }

        using var hyperlikelihood = new Hyperlikelihood(device, points, outputs, Solver);
        ObjectivePoint Loss(double[] at)
        {
            cancellation.ThrowIfCancellationRequested();
            var kernel = KernelAt(at, d);
            var step = hyperlikelihood.At(kernel, cancellation);
            tried(kernel, step?.LogValue ?? double.NegativeInfinity);
            return step is null
                ? new(at, double.PositiveInfinity, new double[at.Length])
                : new(at, -step.LogValue, -1 * Slopes(kernel, step));
        }

        // The full metric starts from the best diagonal one, so it can only fit better.
        foreach (var shear in Metric == KernelMetric.Full ? [0, MostShear] : new[] { 0.0 })
        {
            best = BoundedLbfgs.Minimise(Loss, best, Bounds(d, shear), Tolerance, MaxSteps).Point;
        }

        return hyperlikelihood.Model(KernelAt(best, d), cancellation);
    }

    internal static SquaredExponential KernelAt(double[] at, int d) => new(
        Tabulate(d, a => Math.Exp(-at[a]) * Tabulate(d, b => b < a ? at[d + 1 + a * (a - 1) / 2 + b] : b == a ? 1 : 0)), Math.Exp(at[d]));

    /// <summary>The derivatives of ln Z by the optimiser's coordinates.</summary>
    internal static double[] Slopes(SquaredExponential kernel, HyperlikelihoodStep step) =>
    [
        .. kernel.Scaling.Zip(step.ScalingSlopes, (row, slopes) => -row.Dot(slopes)),
        kernel.Nugget * step.NuggetSlope,
        .. step.ScalingSlopes.SelectMany((slopes, a) => kernel.Scaling[a][a] * slopes[..a]),
    ];

    private Box Bounds(int d, double shear)
    {
        double[] Corner(double length, double nugget, double entry) =>
            [.. Enumerable.Repeat(Math.Log(length), d), Math.Log(Nugget ?? nugget), .. Enumerable.Repeat(entry, d * (d - 1) / 2)];
        var leastNugget = Solver == LinearSolver.Cholesky ? LeastNugget : LeastIterativeNugget;
        return new(Corner(ShortestLength, leastNugget, -shear), Corner(LongestLength, 1, shear));
    }
}
