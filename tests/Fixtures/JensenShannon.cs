using MathNet.Numerics.LinearAlgebra;

namespace Wavemend.Fixtures;

/// <summary>
/// The largest marginal Jensen–Shannon divergence (nat) of samples from a reference, in three systems: the physical parameters, the
/// reference's whitened principal axes, and those axes less their cubic regression on the wider ones. It uses none of the product's code.
/// </summary>
public sealed record JensenShannon(double Physical, double Principal, double Straightened)
{
    private const int Bins = 400;
    private const double ReachSigmas = 8;
    private const double SmoothingSigmas = 0.2;

    public double Largest => Math.Max(Physical, Math.Max(Principal, Straightened));

    /// <summary>Scores one CSV file of samples against another, matching columns by name.</summary>
    public static JensenShannon OfFiles(string referencePath, string samplesPath) =>
        Of(NumberTable.Read(referencePath), NumberTable.Read(samplesPath));

    public static JensenShannon Of(NumberTable reference, NumberTable samples) => Of(
        reference.Rows,
        [.. samples.Rows.Select(row => reference.Names.Select(name => row[Array.IndexOf(samples.Names, name)]).ToArray())]);

    public static JensenShannon Of(IReadOnlyList<double[]> reference, IReadOnlyList<double[]> samples)
    {
        var n = reference.Count;
        var physical = Matrix<double>.Build.DenseOfRowArrays(reference.Concat(samples));
        for (var j = 0; j < physical.ColumnCount; j++)
        {
            physical.SetColumn(j, Standardised(physical.Column(j) - reference[0][j], n));
        }

        var top = physical.SubMatrix(0, n, 0, physical.ColumnCount);
        var axes = (physical * top.TransposeThisAndMultiply(top).Evd(Symmetricity.Symmetric).EigenVectors).EnumerateColumns();
        var principal = axes.Reverse().Select(axis => Standardised(axis, n)).ToList();
        var straightened = new List<Vector<double>>();
        principal.ForEach(axis => straightened.Add(Standardised(LessCubic(axis, straightened, n), n)));
        return new(
            physical.EnumerateColumns().Max(c => Divergence(c, n)),
            principal.Max(c => Divergence(c, n)),
            straightened.Max(c => Divergence(c, n)));
    }

    private static Vector<double> Standardised(Vector<double> column, int n)
    {
        var centred = column - column.Take(n).Average();
        return centred / Math.Sqrt(centred.Take(n).Average(x => x * x));
    }

    /// <summary>Removes the cubic by Gram-Schmidt on its terms, with inner products over the reference's rows alone.</summary>
    private static Vector<double> LessCubic(Vector<double> column, List<Vector<double>> wider, int n)
    {
        double[][] factors =
            [[.. column.Select(_ => 1.0)], .. wider.Select(axis => axis.Select(x => Math.Clamp(x, -ReachSigmas, ReachSigmas)).ToArray())];
        var units = new List<double[]>();
        double Dot(double[] a, double[] b) => System.Numerics.Tensors.TensorPrimitives.Dot<double>(a.AsSpan(0, n), b.AsSpan(0, n));
        double[] Rest(double[] values)
        {
            units.ForEach(unit => System.Numerics.Tensors.TensorPrimitives.MultiplyAdd(unit, -Dot(unit, values), values, values));
            return values;
        }

        var terms =
            from a in Enumerable.Range(0, factors.Length)
            from b in Enumerable.Range(0, a + 1)
            from c in Enumerable.Range(0, b + 1)
            select factors[a].Select((x, i) => x * factors[b][i] * factors[c][i]).ToArray();
        foreach (var rest in terms.Select(Rest))
        {
            var length = Math.Sqrt(Dot(rest, rest));
            units.Add(Array.ConvertAll(rest, x => x / length));
        }

        return Vector<double>.Build.Dense(Rest(column.ToArray()));
    }

    private static double Divergence(Vector<double> column, int n)
    {
        static double Part(double p, double q) => p > 0 ? p * Math.Log(2 * p / (p + q)) / 2 : 0;
        return Density(column.Take(n)).Zip(Density(column.Skip(n)), (p, q) => Part(p, q) + Part(q, p)).Sum();
    }

    private static double[] Density(IEnumerable<double> values)
    {
        const double Width = 2 * ReachSigmas / Bins;
        var density = new double[Bins];
        foreach (var (bin, count) in values.CountBy(x => (int)Math.Clamp((x + ReachSigmas) / Width, 0, Bins - 1)))
        {
            for (var i = 0; i < Bins; i++)
            {
                density[i] += count * Math.Exp(-Math.Pow((i - bin) * Width / SmoothingSigmas, 2) / 2);
            }
        }

        var total = density.Sum();
        return Array.ConvertAll(density, p => p / total);
    }
}
