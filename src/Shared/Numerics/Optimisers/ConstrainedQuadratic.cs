using MathNet.Numerics.LinearAlgebra;
using Wavemend.Numerics.Algebra;
using static Wavemend.Numerics.Algebra.ArrayAlgebra;

namespace Wavemend.Numerics.Optimisers;

/// <summary>Minimises ½zᵀGz − gᵀz while Ez stays in a box.</summary>
/// <remarks>
/// The active-set method of Lawson and Hanson (1974), applied to the Lagrange multipliers. Only the few active rows of E are ever
/// inverted, so E may be badly conditioned.
/// </remarks>
internal static class ConstrainedQuadratic
{
    /// <summary>A bound that is overstepped by less than this counts as met. Rows of E should have about unit length.</summary>
    private const double Slack = 1e-10;

    /// <summary>The method ends in about one pass for each active bound; this only stops a cycle that rounding has caused.</summary>
    private const int PassesPerRow = 6;

    /// <param name="curvature">G, positive definite.</param>
    /// <param name="slope">g.</param>
    /// <param name="rows">The rows of E.</param>
    public static double[] Minimise(Matrix<double> curvature, double[] slope, IReadOnlyList<double[]> rows, Box box)
    {
        var factors = curvature.LU();
        var free = factors.Solve(slope);
        var bounds = rows
            .SelectMany((row, j) => new[] { (Normal: row, Least: box.Low[j]), (Normal: -1 * row, Least: -box.High[j]) })
            .ToArray();
        var active = new List<ActiveBound>();
        var z = free;
        for (var pass = 0; pass < PassesPerRow * rows.Count; pass++)
        {
            var (normal, least) = bounds.MaxBy(bound => bound.Least - bound.Normal.Dot(z));
            if (!(least - normal.Dot(z) > Slack) || active.Exists(bound => bound.Normal == normal))
            {
                break;
            }

            active.Add(new ActiveBound(normal, factors.Solve(normal), least - normal.Dot(free)));
            SettleMultipliers(active);
            z = active.Aggregate(free, (sum, bound) => sum + bound.Multiplier * bound.Response);
        }

        return z;
    }

    /// <summary>
    /// Moves the multipliers toward those that meet every active bound exactly, and releases a bound whose multiplier hits 0.
    /// </summary>
    private static void SettleMultipliers(List<ActiveBound> active)
    {
        while (active.Count > 0)
        {
            var coupling = Matrix<double>.Build.Dense(active.Count, active.Count, (i, j) => active[i].Normal.Dot(active[j].Response));
            var exact = coupling.LU().Solve([.. active.Select(bound => bound.Shortfall)]);
            var room = Tabulate(exact.Length, i => exact[i] < 0 ? active[i].Multiplier / (active[i].Multiplier - exact[i]) : 1);
            var share = room.Min();
            for (var i = 0; i < exact.Length; i++)
            {
                active[i].Multiplier = double.Lerp(active[i].Multiplier, exact[i], share);
            }

            if (!(share < 1))
            {
                return;
            }

            active.RemoveAt(Array.IndexOf(room, share));
        }
    }

    /// <param name="Response">G⁻¹·normal: how z answers a unit multiplier.</param>
    /// <param name="Shortfall">How far the unconstrained minimum misses this bound.</param>
    private sealed record ActiveBound(double[] Normal, double[] Response, double Shortfall)
    {
        public double Multiplier { get; set; }
    }
}
