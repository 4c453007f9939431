using Wavemend.Numerics.Devices;
using static Wavemend.Numerics.Algebra.ArrayAlgebra;

namespace Wavemend.Numerics.Algebra;

/// <summary>An orthonormal basis that grows as long vectors arrive, so that each of them can be kept as a few coordinates.</summary>
/// <param name="tolerance">No absorbed vector is further than this from the combination that its coordinates give.</param>
/// <param name="maxRank">A basis of this size grows no further, whatever the tolerance.</param>
internal sealed class LowRankBasis(IComputeDevice device, double tolerance, int maxRank = int.MaxValue)
{
    /// <summary>An eigenvalue of a Gram matrix below this share of the largest is rounding; its direction waits for another pass.</summary>
    private const double ResolvedShare = 1e-10;

    private readonly List<double[]> directions = [];

    public IReadOnlyList<double[]> Directions => directions;

    /// <summary>Extends the basis to hold these vectors and returns their coordinates. The vectors may be overwritten.</summary>
    public double[][] Absorb(IReadOnlyList<double[]> vectors)
    {
        var coordinates = device.InnerProducts(vectors, directions);
        if (directions.Count >= maxRank)
        {
            return coordinates;
        }

        // Pythagoras tells which vectors the basis holds already, and they need no second pass over it.
        int[] open = [.. Enumerable.Range(0, vectors.Count)
            .Where(i => (1 + ResolvedShare) * vectors[i].NormSquared - coordinates[i].NormSquared > tolerance * tolerance)];
        double[][] remainders = [.. open.Select(i => vectors[i])];
        device.AddCombinations(remainders, [.. open.Select(i => -1 * coordinates[i])], directions);
        while (directions.Count < maxRank && remainders.Any(rest => rest.Norm > tolerance))
        {
            var added = LeadingDirections(remainders);
            foreach (var (i, more) in open.Zip(RemoveSpan(remainders, added)))
            {
                coordinates[i] = [.. coordinates[i], .. more];
            }

            directions.AddRange(added);
        }

        return [.. coordinates.Select(Pad)];
    }

    /// <summary>Coordinates from an earlier <see cref="Absorb"/>, with zeros for the directions added since.</summary>
    public double[] Pad(double[] coordinates) => [.. coordinates, .. new double[directions.Count - coordinates.Length]];

    /// <summary>The fewest principal directions that bring every remainder within the tolerance.</summary>
    private double[][] LeadingDirections(double[][] remainders)
    {
        var gram = device.InnerProducts(remainders, remainders);
        var left = Tabulate(gram.Length, i => gram[i][i]);
        var pairs = SmallMatrices.FromRows(gram).Eigenpairs();
        var weights = new List<double[]>();
        foreach (var (value, vector) in pairs.TakeWhile(pair => pair.Value > ResolvedShare * pairs[0].Value))
        {
            weights.Add(1 / Math.Sqrt(value) * vector);
            left.AddScaled(-value, vector * vector);
            if (left.Max() <= tolerance * tolerance || directions.Count + weights.Count == maxRank)
            {
                break;
            }
        }

        var leading = Tabulate(weights.Count, _ => new double[remainders[0].Length]);
        device.AddCombinations(leading, weights, remainders);

        // Scaling up a small remainder scales up its rounding error too, which would grow from batch to batch.
        RemoveSpan(leading, directions);
        var excess = SmallMatrices.FromRows(device.InnerProducts(leading, leading)).Cholesky().Factor.Inverse();
        leading.MixInPlace(excess.ToRowArrays());
        return leading;
    }

    /// <summary>Subtracts from each vector its projection on orthonormal rows, and returns the projections' coordinates.</summary>
    private double[][] RemoveSpan(IReadOnlyList<double[]> vectors, IReadOnlyList<double[]> rows)
    {
        var coordinates = device.InnerProducts(vectors, rows);
        device.AddCombinations(vectors, [.. coordinates.Select(row => -1 * row)], rows);
        return coordinates;
    }
}
