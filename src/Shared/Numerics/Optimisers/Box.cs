using static Wavemend.Numerics.Algebra.ArrayAlgebra;

namespace Wavemend.Numerics.Optimisers;

/// <summary>A closed interval for each coordinate. Ends may be infinite.</summary>
internal sealed record Box(double[] Low, double[] High)
{
    public static Box Around(double[] centre, double[] reach) => new(centre - reach, centre + reach);

    /// <summary>False for a point with a NaN.</summary>
    public bool Contains(double[] point)
    {
        for (var j = 0; j < point.Length; j++)
        {
            if (!(point[j] >= Low[j] && point[j] <= High[j]))
            {
                return false;
            }
        }

        return true;
    }

    public double[] Clamp(double[] point) => Tabulate(point.Length, j => Math.Clamp(point[j], Low[j], High[j]));

    public Box Intersect(Box other) => new([.. Low.Zip(other.Low, Math.Max)], [.. High.Zip(other.High, Math.Min)]);

    public Box Shrink(double[] margins) => new(Low + margins, High - margins);
}
