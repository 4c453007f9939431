using Wavemend.Numerics.Algebra;
using static Wavemend.Numerics.Algebra.ArrayAlgebra;

namespace Wavemend.Numerics.Regression;

/// <summary>A polynomial basis. A term is the sorted list of its factors' indices: [] is 1, and [0, 0, 2] is x₀²x₂.</summary>
internal sealed class Monomials
{
    /// <summary>For each term and each of its factors, the position of the term without that factor.</summary>
    private readonly int[][] reduced;

    /// <param name="terms">In order of degree. Dropping a factor from any term must give an earlier one.</param>
    public Monomials(IEnumerable<int[]> terms)
    {
        Terms = [.. terms];
        var positions = Terms.Index().ToDictionary(term => string.Join(' ', term.Item), term => term.Index);
        reduced = [.. Terms.Select(term => Tabulate(term.Length, skip => positions[string.Join(' ', term.Where((_, i) => i != skip))]))];
    }

    public int[][] Terms { get; }

    /// <summary>Every term up to a degree, in order of degree.</summary>
    public static IEnumerable<int[]> UpTo(int degree, int variables) =>
        Enumerable.Range(0, degree + 1).SelectMany(p => OfDegree(p, variables));

    public static IEnumerable<int[]> OfDegree(int degree, int variables) => degree == 0
        ? [[]]
        : from lower in OfDegree(degree - 1, variables)
          from next in Enumerable.Range(0, variables)
          where next >= lower.LastOrDefault()
          select (int[])[.. lower, next];

    /// <summary>The value of each term.</summary>
    public double[] At(double[] x)
    {
        var values = new double[Terms.Length];
        for (var t = 0; t < values.Length; t++)
        {
            values[t] = Terms[t].Length == 0 ? 1 : x[Terms[t][0]] * values[reduced[t][0]];
        }

        return values;
    }

    /// <summary>The derivative of a polynomial by one variable, in the same basis.</summary>
    public double[] Differentiate(double[] coefficients, int variable)
    {
        var derivative = new double[Terms.Length];
        for (var t = 0; t < Terms.Length; t++)
        {
            for (var factor = 0; factor < Terms[t].Length; factor++)
            {
                derivative[reduced[t][factor]] += Terms[t][factor] == variable ? coefficients[t] : 0;
            }
        }

        return derivative;
    }

    /// <summary>The value of each term (outer index) at each point.</summary>
    public double[][] Columns(IReadOnlyList<double[]> points) => points.Select(At).ToArray().Columns();
}
