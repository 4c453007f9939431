using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Factorization;
using Wavemend.Inference.Jobs;
using Wavemend.Numerics.Algebra;
using static Wavemend.Numerics.Algebra.ArrayAlgebra;

namespace Wavemend.Inference.Corrections;

/// <summary>The kernel T·(exp(−½Σ(Δxⱼ/ℓⱼ)²) + ν·δ).</summary>
/// <param name="Lengths">ℓ, one for each input.</param>
/// <param name="Nugget">ν.</param>
/// <param name="Scale">T, summed over the outputs.</param>
internal sealed record KrigingKernel(double[] Lengths, double Nugget, double Scale)
{
    /// <summary>exp(−r²/2) − 1, without cancellation.</summary>
    /// <remarks>
    /// With an unknown mean, a constant in the kernel changes nothing. The lengths here reach thousands of times the spread of the
    /// points, where all that the kernel knows lies in its distance from 1.
    /// </remarks>
    public static double Deficit(double scaledDistanceSquared)
    {
        var t = Math.Tanh(-scaledDistanceSquared / 4);
        return 2 * t / (1 - t);
    }

    public double Deficit(double[] a, double[] b)
    {
        var sum = 0.0;
        for (var j = 0; j < a.Length; j++)
        {
            var gap = (a[j] - b[j]) / Lengths[j];
            sum += gap * gap;
        }

        return Deficit(sum);
    }
}

/// <summary>
/// A Gaussian process for vectors, with an unknown constant mean and one kernel for all their entries (ordinary kriging).
/// </summary>
/// <remarks>
/// The weights w of the training outputs solve [K 1; 1ᵀ 0][w; η] = [k; 1], and the expected squared error is T·(1 − w·k − η).
/// </remarks>
internal sealed class Kriging
{
    private readonly LU<double> system;

    /// <summary>For each entry of the output, what multiplies [k; 1] to give its mean.</summary>
    private readonly double[][] coefficients;

    public Kriging(IReadOnlyList<double[]> inputs, IReadOnlyList<double[]> outputs, KrigingKernel kernel)
    {
        (Inputs, Outputs, Kernel) = (inputs, outputs, kernel);
        var n = inputs.Count;
        system = Matrix<double>.Build.Dense(n + 1, n + 1, (i, j) =>
            i == j ? (i < n ? kernel.Nugget : 0) : i < n && j < n ? kernel.Deficit(inputs[i], inputs[j]) : 1).LU();
        coefficients = [.. outputs.Columns().Select(column => system.Solve([.. column, 0]))];
    }

    public IReadOnlyList<double[]> Inputs { get; }

    public IReadOnlyList<double[]> Outputs { get; }

    public KrigingKernel Kernel { get; }

    public static Kriging From(NamedArrays arrays) => new(
        arrays.Rows("inputs"),
        arrays.Rows("outputs"),
        new KrigingKernel(arrays.Row("lengths"), arrays.Number("nugget"), arrays.Number("scale")));

    public NamedArrays ToArrays() => new NamedArrays()
        .Add("inputs", Inputs).Add("outputs", Outputs)
        .Add("lengths", Kernel.Lengths).Add("nugget", Kernel.Nugget).Add("scale", Kernel.Scale);

    public double[] Mean(double[] x) => coefficients.Dots(Similarities(x));

    /// <summary>The mean's derivative by each input.</summary>
    public double[][] Slope(double[] x)
    {
        var (k, slopes, terms) = (Similarities(x), new double[x.Length][], new double[Inputs.Count + 1]);
        for (var j = 0; j < x.Length; j++)
        {
            for (var i = 0; i < Inputs.Count; i++)
            {
                terms[i] = (1 + k[i]) * (Inputs[i][j] - x[j]) / (Kernel.Lengths[j] * Kernel.Lengths[j]);
            }

            slopes[j] = coefficients.Dots(terms);
        }

        return slopes;
    }

    /// <summary>The expected squared length of the mean's error.</summary>
    public double SquaredError(double[] x)
    {
        var k = Similarities(x);
        return Kernel.Scale * Math.Max(-k.Dot(system.Solve(k)), 0);
    }

    /// <summary>The indices of candidates, each the one that the process would know least about after learning those before it.</summary>
    /// <param name="eligible">The candidates that may come next, given those picked so far.</param>
    public IReadOnlyList<int> LeastKnown(IReadOnlyList<double[]> candidates, int count, Func<IReadOnlyList<int>, IEnumerable<int>> eligible)
    {
        // A pivoted Cholesky factorisation, training points first. Its larger nugget keeps the pivots above rounding.
        double[][] points = [.. Inputs, .. candidates];
        var nugget = 10 * Kernel.Nugget;
        var variances = Tabulate(points.Length, _ => 1 + nugget);
        var (factors, picks) = (new List<double[]>(), new List<int>());
        for (var step = 0; step < Inputs.Count + Math.Min(count, candidates.Count); step++)
        {
            if (step >= Inputs.Count)
            {
                picks.Add(eligible(picks).MaxBy(i => variances[Inputs.Count + i]));
            }

            var pick = step < Inputs.Count ? step : Inputs.Count + picks[^1];
            var column = Tabulate(points.Length, i => 1 + Kernel.Deficit(points[i], points[pick]) + (i == pick ? nugget : 0));
            factors.ForEach(factor => column.AddScaled(-factor[pick], factor));
            factors.Add(1 / Math.Sqrt(Math.Max(column[pick], nugget)) * column);
            variances.AddScaled(-1, factors[^1] * factors[^1]);
        }

        return picks;
    }

    /// <summary>[k − 1; 1].</summary>
    private double[] Similarities(double[] x)
    {
        var k = new double[Inputs.Count + 1];
        for (var i = 0; i < Inputs.Count; i++)
        {
            k[i] = Kernel.Deficit(x, Inputs[i]);
        }

        k[^1] = 1;
        return k;
    }
}
