using System.Numerics;
using System.Runtime.CompilerServices;
using Wavemend.Numerics.Devices.Cpu;

namespace Wavemend.Numerics.Designs;

/// <summary>Designs with one point in each of N equal slices of every axis (McKay, Beckman and Conover 1979).</summary>
internal static class LatinHypercube
{
    /// <summary>Each round tries to move the most crowded tenth of the points.</summary>
    private const int Rounds = 8, CrowdedShare = 10, TriesForEachPoint = 6;

    /// <summary>The slices of each axis are matched at random, and points lie at their centres.</summary>
    public static double[][] Plain(int count, int dimensions, double halfWidth, RandomStream random) =>
        Points(Shuffled(count, dimensions, halfWidth, random));

    /// <summary>
    /// A Latin hypercube whose closest points have been moved apart. It exchanges one coordinate between two points whenever
    /// that lowers Σ distance⁻¹⁶, the criterion of Morris and Mitchell (1995), which the closest pairs dominate.
    /// </summary>
    public static double[][] Maximin(int count, int dimensions, double halfWidth, RandomStream random)
    {
        var axes = Shuffled(count, dimensions, halfWidth, random);
        var squares = new double[Pieces.Count(count, Vector<double>.Count) * Vector<double>.Count];
        double PairCrowding(int i, int j) => Crowding(axes, i, squares) + Crowding(axes, j, squares);

        for (var round = 0; round < Rounds; round++)
        {
            var crowded = Enumerable.Range(0, count).OrderByDescending(i => Crowding(axes, i, squares)).ToArray();
            foreach (var i in crowded.Take(Pieces.Count(count, CrowdedShare)))
            {
                for (var attempt = 0; attempt < TriesForEachPoint; attempt++)
                {
                    var (j, axis) = (random.Index(count), axes[random.Index(dimensions)]);
                    var before = PairCrowding(i, j);
                    (axis[i], axis[j]) = (axis[j], axis[i]);
                    if (PairCrowding(i, j) >= before)
                    {
                        (axis[i], axis[j]) = (axis[j], axis[i]);
                    }
                }
            }
        }

        return Points(axes);
    }

    private static double[][] Shuffled(int count, int dimensions, double halfWidth, RandomStream random)
    {
        var axes = new double[dimensions][];
        for (var a = 0; a < dimensions; a++)
        {
            axes[a] = [.. Enumerable.Range(0, count).Select(slice => halfWidth * ((2.0 * slice + 1) / count - 1))];
            random.Shuffle(axes[a].AsSpan());
        }

        return axes;
    }

    private static double[][] Points(double[][] axes) => [.. axes[0].Select((_, i) => Array.ConvertAll(axes, axis => axis[i]))];

    /// <summary>Σ distance⁻¹⁶ from one point to all the others.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double Crowding(double[][] axes, int point, double[] squares)
    {
        Array.Clear(squares);
        squares.AsSpan(axes[0].Length).Fill(double.PositiveInfinity);
        squares[point] = double.PositiveInfinity;
        foreach (var axis in axes)
        {
            KernelRow.AddSquares(squares, axis[point], axis);
        }

        var sum = Vector<double>.Zero;
        for (var j = 0; j < squares.Length; j += Vector<double>.Count)
        {
            var power = Vector<double>.One / new Vector<double>(squares, j);
            power *= power;
            power *= power;
            sum += power * power;
        }

        return Vector.Sum(sum);
    }
}
