using Wavemend.Numerics.Algebra;
using Wavemend.Numerics.Devices;

namespace Wavemend.Numerics.Regression;

/// <summary>Linear least squares for designs that are well conditioned once their columns have unit length.</summary>
internal static class LeastSquares
{
    /// <summary>Keeps the normal equations positive definite when columns are dependent, and moves no other fit.</summary>
    private const double Ridge = 1e-12;

    /// <summary>A column with less than this share of its power outside the chosen ones adds nothing but rounding.</summary>
    private const double DependentShare = 1e-8;

    /// <summary>For each target, the coefficients of the columns that fit it best.</summary>
    public static double[][] Fit(IReadOnlyList<double[]> columns, IReadOnlyList<double[]> targets, IComputeDevice device)
    {
        var gram = SmallMatrices.FromRows(device.InnerProducts(columns, columns));
        gram.SetDiagonal(gram.Diagonal().Map(power => (1 + Ridge) * power + double.Epsilon));
        var factors = gram.Cholesky();
        return Threads.Map(device.InnerProducts(targets, columns), right => factors.Solve(right));
    }

    /// <summary>
    /// Forward selection. Takes the first <paramref name="forced"/> columns, and then the most useful one for as long as it removes
    /// the share <paramref name="gain"/> of the residual power. A column that is left out has the coefficient 0.
    /// </summary>
    public static double[] FitSparse(IReadOnlyList<double[]> columns, double[] target, int forced, double gain)
    {
        // Gram-Schmidt, one chosen column at a time: only its row of the Gram matrix is ever formed.
        double[] powers = [.. columns.Select(column => column.NormSquared)], left = [.. powers];
        var (overlaps, residual) = (columns.Dots(target), target.NormSquared);
        var chosen = new List<(int Column, double[] Projections, double Along)>();
        bool Independent(int j) => left[j] > DependentShare * powers[j];
        double Removes(int j) => Independent(j) ? overlaps[j] * overlaps[j] / left[j] : 0;
        void Take(int j)
        {
            var projections = columns.Dots(columns[j]);
            chosen.ForEach(earlier => projections.AddScaled(-earlier.Projections[j], earlier.Projections));
            var length = Math.Sqrt(left[j]);
            chosen.Add((j, 1 / length * projections, overlaps[j] / length));
            var (_, unit, along) = chosen[^1];
            left.AddScaled(-1, unit * unit);
            overlaps.AddScaled(-along, unit);
            residual -= along * along;
        }

        foreach (var j in Enumerable.Range(0, forced).Where(Independent))
        {
            Take(j);
        }

        while (Enumerable.Range(0, columns.Count).MaxBy(Removes) is var best
            && Removes(best) > Math.Max(gain * residual, Ridge * Ridge * target.NormSquared))
        {
            Take(best);
        }

        var coefficients = new double[columns.Count];
        foreach (var (column, projections, along) in Enumerable.Reverse(chosen))
        {
            coefficients[column] = (along - projections.Dot(coefficients)) / projections[column];
        }

        return coefficients;
    }
}
