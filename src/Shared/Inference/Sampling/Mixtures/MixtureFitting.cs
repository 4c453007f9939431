using System.Numerics.Tensors;
using MathNet.Numerics.LinearAlgebra;
using Wavemend.Numerics;
using Wavemend.Numerics.Algebra;

namespace Wavemend.Inference.Sampling.Mixtures;

/// <summary>
/// Fits a mixture to weighted points of any shape, by expectation–maximisation from seeds that are spread as in k-means++.
/// </summary>
/// <remarks>The parts are fitted as normal distributions, and get their heavy tails afterwards.</remarks>
internal static class MixtureFitting
{
    private const int Rounds = 12;

    /// <summary>Two detectors' ring on the sky takes a dozen parts for each lobe of the inclination.</summary>
    private const int MostParts = 96;

    /// <summary>ν. A curved ridge soon leaves a part's core, and is then proposed by its tails.</summary>
    private const double Degrees = 4;

    /// <summary>Effective points for each part and dimension. With fewer, a part fits its own points and misses new ones.</summary>
    private const int PointsPerDimension = 10;

    /// <summary>Each part is widened as by this many points a dimension from the whole set, at a fifth of their spread.</summary>
    private const double BorrowedPoints = 1, BorrowedVariance = 0.04;

    /// <summary>A point with less than this share in a part is left out of its shape.</summary>
    private const double LeastShare = 1e-3;

    /// <summary>This much of the mixture is spread evenly over its parts, so that a light lobe is still tried.</summary>
    private const double EvenShare = 0.3;

    /// <summary>This much goes to one part as wide as all the points, which bridges the space between the others.</summary>
    private const double WideShare = 0.03;

    /// <summary>More draws of the points than this make no better a fit.</summary>
    private const int MostDraws = 16_000;

    /// <param name="weights">They sum to 1.</param>
    public static StudentMixture Fit(IReadOnlyList<double[]> points, double[] weights, RandomStream random)
    {
        // Weights are cut at √n times their mean (Ionides 2008), so that no one point takes a part for itself.
        var cut = Array.ConvertAll(weights, weight => Math.Log(Math.Min(weight, 1 / Math.Sqrt(weights.Length))));
        var picks = new ImportanceWeights(cut).Resample(MostDraws, random.Uniform()).CountBy(pick => pick).ToList();
        return FitAll(picks.ConvertAll(pick => points[pick.Key]), [.. picks.Select(pick => (double)pick.Value / MostDraws)], random);
    }

    private static StudentMixture FitAll(List<double[]> points, double[] weights, RandomStream random)
    {
        var (dimension, effective) = (points[0].Length, 1 / weights.NormSquared);
        var (_, mean, whole) = Moments(points, weights, _ => 1);
        whole += 1e-12 * SmallMatrices.Identity(dimension);
        var count = (int)Math.Clamp(effective / (PointsPerDimension * dimension), 1, MostParts);
        var seeds = Seeds(points, weights, whole, count, random);
        StudentPart[] parts = [.. seeds.Select(seed => new StudentPart(1.0 / seeds.Count, seed, whole / 4))];
        for (var round = 0; round < Rounds; round++)
        {
            var shares = Threads.Map(points, point => Shares(parts, point));
            parts = [.. Threads.Map([.. Enumerable.Range(0, parts.Length)], k => Moments(points, weights, i => shares[i][k]))
                .Where(part => part.Mass * effective > 1 || parts.Length == 1)
                .Select(part => new StudentPart(
                    part.Mass, part.Mean, part.Scatter + BorrowedPoints * BorrowedVariance * dimension / (part.Mass * effective) * whole))];
        }

        var total = parts.Sum(part => part.Share);
        double ShareOf(StudentPart part) => (1 - EvenShare - WideShare) * part.Share / total + EvenShare / parts.Length;
        var wide = new StudentPart(WideShare, mean, whole, Degrees);
        return new([.. parts.Select(part => new StudentPart(ShareOf(part), part.Centre, part.Scale, Degrees)), wide]);
    }

    private static double[] Shares(StudentPart[] parts, double[] point)
    {
        var shares = Array.ConvertAll(parts, part => part.LogNormalDensity(point));
        TensorPrimitives.Subtract(shares, TensorPrimitives.Max<double>(shares), shares);
        TensorPrimitives.SoftMax<double>(shares, shares);
        return shares;
    }

    /// <summary>Each is drawn by its weight times its squared distance from the nearest before it.</summary>
    private static List<double[]> Seeds(
        List<double[]> points, double[] weights, Matrix<double> whole, int count, RandomStream random)
    {
        var whiten = whole.Cholesky().Factor.Inverse();
        double[][] places = [.. points.Select(point => whiten * point)];
        var (seeds, gaps) = (new List<double[]>(), Array.ConvertAll(weights, _ => double.MaxValue / 2));
        while (seeds.Count < count && (weights * gaps).Sum() > 0)
        {
            var pick = new ImportanceWeights(Array.ConvertAll(weights * gaps, Math.Log)).Resample(1, random.Uniform())[0];
            seeds.Add(points[pick]);
            gaps = [.. gaps.Select((gap, i) => Math.Min(gap, places[i].SquaredDistanceTo(places[pick])))];
        }

        return seeds;
    }

    private static (double Mass, double[] Mean, Matrix<double> Scatter) Moments(
        List<double[]> points, double[] weights, Func<int, double> share)
    {
        int[] members = [.. Enumerable.Range(0, points.Count).Where(i => weights[i] > 0 && share(i) > LeastShare)];
        var own = Array.ConvertAll(members, i => weights[i] * share(i));
        if (own.Sum() is not (> 0 and var mass))
        {
            return (0, points[0], SmallMatrices.Identity(points[0].Length));
        }

        var mean = Array.ConvertAll(members, i => points[i]).Combination(1 / mass * own);
        var roots = Array.ConvertAll(own, weight => Math.Sqrt(weight / mass));
        var offsets = ArrayAlgebra.Tabulate(mean.Length, j => roots * Array.ConvertAll(members, i => points[i][j] - mean[j]));
        return (mass, mean, SmallMatrices.FromRows(offsets.Select(column => offsets.Dots(column))));
    }
}
