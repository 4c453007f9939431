using Wavemend.Numerics.Algebra;
using Wavemend.Numerics.Devices;

namespace Wavemend.Numerics.Regression;

internal enum LinearSolver
{
    Cholesky,
    ConjugateGradients,
}

/// <summary>ln Z and T at one kernel, and the derivatives of ln Z by each entry of the kernel's scaling and by its nugget.</summary>
internal sealed record HyperlikelihoodStep(double LogValue, double Trace, double[][] ScalingSlopes, double NuggetSlope);

/// <summary>
/// The scale-invariant hyperlikelihood ln Z = −N·ln T − ln det K, with T = tr(K⁻¹M), and its gradient tr(W·∂K), with
/// W = (N/T)·K⁻¹MK⁻¹ − K⁻¹. M = CCᵀ is the Gram matrix of the outputs. The training set stays on the device between steps.
/// </summary>
/// <remarks>
/// Liu, Li and Chua (arXiv:2307.07233), Sec. II C. Conjugate gradients give no determinant: that always comes from the factor.
/// </remarks>
internal sealed class Hyperlikelihood : IDisposable
{
    private readonly IReadOnlyList<double[]> points;
    private readonly (int A, int B)[] pairs;
    private readonly IMatrixSpace space;
    private readonly ConjugateGradients? iterative;

    // N × N: each holds several matrices in turn, which the steps name.
    private readonly IDeviceMatrix first, second;

    // One row for each column of C, and the last of them transposed.
    private readonly IDeviceMatrix outputs, halfSolved, solved, solvedByPoint;

    // The coordinates of the scaled points; the monomials 1, xₐ and xₐx_b of the points; their weighted sums.
    private readonly IDeviceMatrix scaledPoints, monomials, moments;

    /// <param name="outputs">C: for each point its output, less the mean, in an orthonormal basis.</param>
    public Hyperlikelihood(IComputeDevice device, IReadOnlyList<double[]> points, IReadOnlyList<double[]> outputs, LinearSolver solver)
    {
        var (n, d, rank) = (points.Count, points[0].Length, outputs[0].Length);
        this.points = points;
        pairs = [.. from a in Enumerable.Range(0, d) from b in Enumerable.Range(0, a + 1) select (a, b)];
        var terms = 1 + d + pairs.Length;
        var iterate = solver == LinearSolver.ConjugateGradients;
        space = device.Reserve(n * (2L * n + 4 * rank + d + 2 * terms) + (iterate ? ConjugateGradients.Numbers(rank, n) : 0));
        iterative = iterate ? new ConjugateGradients(space, rank, n) : null;
        (first, second) = (space.Allocate(n, n), space.Allocate(n, n));
        (this.outputs, halfSolved, solved) = (space.Allocate(rank, n), space.Allocate(rank, n), space.Allocate(rank, n));
        solvedByPoint = space.Allocate(n, rank);
        (scaledPoints, monomials, moments) = (space.Allocate(d, n), space.Allocate(terms, n), space.Allocate(n, terms));

        solvedByPoint.Write(outputs);
        this.outputs.SetTransposed(solvedByPoint);
        moments.Write([.. points.Select(x => (double[])[1, .. x, .. pairs.Select(pair => x[pair.A] * x[pair.B])])]);
        monomials.SetTransposed(moments);
    }

    /// <summary>Null if K is not positive definite in double precision.</summary>
    /// <exception cref="NotConvergedException">Conjugate gradients were chosen and did not converge.</exception>
    public HyperlikelihoodStep? At(SquaredExponential kernel, CancellationToken cancellation = default)
    {
        var (factor, inverseFactor) = (first, second);
        scaledPoints.Write(kernel.Scale(points));
        kernel.Fill(factor, scaledPoints);
        iterative?.Solve(factor, outputs, solved, cancellation);
        if (BlockedCholesky.Factor(factor) is not { } logDeterminant)
        {
            return null;
        }

        BlockedCholesky.Invert(factor, inverseFactor);
        var trace = iterative is null ? SolveByFactor(factor, inverseFactor) : solved.RowDots(outputs).Sum();
        var fitWeight = points.Count / trace;
        var nuggetSlope = fitWeight * solved.RowDots(solved).Sum() - inverseFactor.RowDots(inverseFactor).Sum();

        var (weights, covariances) = (first, second);
        solvedByPoint.SetTransposed(solved);
        weights.SetDiagonal(0);
        weights.AddProduct(fitWeight, solvedByPoint, solvedByPoint, lowerOnly: true);
        BlockedCholesky.SubtractInverse(weights, inverseFactor);
        kernel.Fill(covariances, scaledPoints);
        weights.MultiplyBelowDiagonal(covariances);

        // ∂Kᵢⱼ/∂A = −Kᵢⱼ·AΔΔᵀ, and each pair of points counts twice.
        var scatter = Scatter(weights);
        double[][] slopes = [.. kernel.Scaling.Select(row => -2 * scatter.Dots(row))];
        return new(-points.Count * Math.Log(trace) - logDeterminant, trace, slopes, nuggetSlope);
    }

    /// <summary>The process that has this kernel.</summary>
    /// <exception cref="NotConvergedException">A solve did not converge, or K has no factor.</exception>
    public KernelModel Model(SquaredExponential kernel, CancellationToken cancellation = default)
    {
        var trace = (At(kernel, cancellation) ?? throw kernel.Singular()).Trace;
        return new(kernel, points, solved.Read(), trace / (2 * points.Count));
    }

    public void Dispose() => space.Dispose();

    /// <summary>Finds K⁻¹C and returns T = |L⁻¹C|², a sum of squares that no rounding can make negative.</summary>
    private double SolveByFactor(IDeviceMatrix factor, IDeviceMatrix inverseFactor)
    {
        halfSolved.MixRows(new double[outputs.Height], [.. Enumerable.Repeat(1.0, outputs.Height)], outputs);
        BlockedCholesky.SolveLower(halfSolved, factor);
        solved.SetDiagonal(0);
        solved.AddProduct(1, halfSolved, inverseFactor);
        return halfSolved.RowDots(halfSolved).Sum();
    }

    /// <summary>Σ Gᵢⱼ·ΔΔᵀ with Δ = xᵢ − xⱼ, multiplied out so that the sum over j is one product with the monomials.</summary>
    private double[][] Scatter(IDeviceMatrix weights)
    {
        moments.SetDiagonal(0);
        moments.AddProduct(1, weights, monomials);
        var (sums, d) = (moments.Read(), points[0].Length);
        double[][] scatter = [.. Enumerable.Range(0, d).Select(_ => new double[d])];
        foreach (var (index, (a, b)) in pairs.Index())
        {
            scatter[a][b] = scatter[b][a] =
                points.Zip(sums, (x, sum) => x[a] * x[b] * sum[0] - x[a] * sum[1 + b] - x[b] * sum[1 + a] + sum[1 + d + index]).Sum();
        }

        return scatter;
    }
}
