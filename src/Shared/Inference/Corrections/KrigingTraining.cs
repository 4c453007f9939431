using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Factorization;
using Wavemend.Numerics;
using Wavemend.Numerics.Algebra;
using Wavemend.Numerics.Optimisers;
using static Wavemend.Numerics.Algebra.ArrayAlgebra;

namespace Wavemend.Inference.Corrections;

/// <summary>Chooses a kernel's lengths and nugget by restricted maximum likelihood.</summary>
/// <remarks>
/// With K̃ and Ỹ the kernel and outputs of the differences from the last point, which the unknown mean does not enter, it minimises
/// (N−1)·ln T + ln det K̃ + 0.1·Σ(ln ℓ − mean ln ℓ)², where T = tr(ỸᵀK̃⁻¹Ỹ)/(N−1).
/// </remarks>
internal sealed class KrigingTraining
{
    /// <summary>With fewer points there is at most one difference, which cannot tell a length from a scale.</summary>
    public const int LeastPoints = 3;

    /// <summary>Inputs are in posterior widths. What varies faster than this cannot be learned from a few dozen calls.</summary>
    private const double ShortestLength = 2;

    /// <summary>At this length the process is already linear across the posterior.</summary>
    private const double LongestLength = 3000;

    /// <summary>The least that keeps the kernel positive definite in double precision.</summary>
    private const double LeastNugget = 1e-13;

    private const double StartingNugget = 1e-9;

    /// <summary>Pulls the lengths together, since a few points cannot fix each alone.</summary>
    private const double Tie = 0.1;

    /// <summary>In twice the log-likelihood, where differences under 1 mean nothing.</summary>
    private const double Tolerance = 1e-4;

    private const int MaxSteps = 150;

    private readonly int differences;
    private readonly Matrix<double> outputs;

    /// <summary>For each pair of points, the squared distance within each group of inputs.</summary>
    private readonly double[][][] gaps;

    /// <param name="groups">For each input, the number of the length that it shares.</param>
    internal KrigingTraining(IReadOnlyList<double[]> inputs, IReadOnlyList<double[]> outputs, int[] groups)
    {
        differences = inputs.Count - 1;
        this.outputs = SmallMatrices.FromRows(outputs.SkipLast(1).Select(output => output - outputs[^1]));
        gaps = [.. inputs.Select(a => inputs.Select(b =>
            Tabulate(groups.Max() + 1, group =>
                Enumerable.Range(0, a.Length).Where(j => groups[j] == group).Sum(j => Math.Pow(a[j] - b[j], 2)))).ToArray())];
    }

    /// <param name="starts">
    /// Lengths for each group to start from. With nothing to learn from, the first is kept and the error is taken as 0.
    /// </param>
    public static Kriging Train(
        IReadOnlyList<double[]> inputs, IReadOnlyList<double[]> outputs, int[] groups, IReadOnlyList<double[]> starts)
    {
        Kriging With(double[] lengths, double nugget, double scale) =>
            new(inputs, outputs, new([.. groups.Select(g => lengths[g])], nugget, scale));
        if (inputs.Count < LeastPoints || outputs.All(output => output.SequenceEqual(outputs[0])))
        {
            return With(starts[0], LeastNugget, 0);
        }

        double[] Logs(IEnumerable<double> lengths, double nugget) => [.. lengths.Append(nugget).Select(value => Math.Log(value))];
        var training = new KrigingTraining(inputs, outputs, groups);
        var box = new Box(Logs(starts[0].Select(_ => ShortestLength), LeastNugget), Logs(starts[0].Select(_ => LongestLength), 1));
        var best = Threads.Map(
                starts,
                start => BoundedLbfgs.Minimise(logs => training.Loss(logs).Loss, Logs(start, StartingNugget), box, Tolerance, MaxSteps))
            .MinBy(found => found.Value)!.Point;
        return With([.. best[..^1].Select(Math.Exp)], Math.Exp(best[^1]), training.Loss(best).Scale);
    }

    /// <param name="logs">ln ℓ for each group, then ln ν.</param>
    internal (ObjectivePoint Loss, double Scale) Loss(double[] logs)
    {
        var (n, nugget) = (differences, Math.Exp(logs[^1]));
        double[] stiffness = [.. logs[..^1].Select(log => Math.Exp(-2 * log))];
        var k = Matrix<double>.Build.Dense(n + 1, n + 1, (i, j) => i == j ? nugget : KrigingKernel.Deficit(gaps[i][j].Dot(stiffness)));
        if (Factorise(Matrix<double>.Build.Dense(n, n, (i, j) => k[i, j] - k[i, n] - k[n, j] + k[n, n])) is not { } factors)
        {
            return (new ObjectivePoint(logs, double.PositiveInfinity, new double[logs.Length]), 0);
        }

        var solved = factors.Solve(outputs);
        var scale = solved.PointwiseMultiply(outputs).Enumerate().Sum() / n;

        // The gradient is tr(W·∂K), with W = K̃⁻¹ − K̃⁻¹ỸỸᵀK̃⁻¹/T taken back from the differences to the points.
        var w = factors.Solve(SmallMatrices.Identity(n)) - solved.TransposeAndMultiply(solved) / scale;
        var sums = w.RowSums();
        var slope = new double[stiffness.Length];
        for (var i = 0; i < n; i++)
        {
            for (var j = i + 1; j <= n; j++)
            {
                slope.AddScaled(2 * (j < n ? w[i, j] : -sums[i]) * (1 + k[i, j]), gaps[i][j]);
            }
        }

        double[] spread = [.. logs[..^1].Select(log => log - logs[..^1].Average())];
        var loss = n * Math.Log(scale) + factors.DeterminantLn + Tie * spread.NormSquared;
        return (new ObjectivePoint(logs, loss, [.. slope * stiffness + 2 * Tie * spread, nugget * (w.Trace() + sums.Sum())]), scale);
    }

    private static Cholesky<double>? Factorise(Matrix<double> matrix)
    {
        try
        {
            return matrix.Cholesky();
        }
        catch (ArgumentException)
        {
            return null; // not positive definite after rounding: the optimiser steps back
        }
    }
}
