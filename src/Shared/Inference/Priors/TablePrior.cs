namespace Wavemend.Inference.Priors;

/// <summary>A density that is linear between its points.</summary>
/// <param name="X">Rising.</param>
/// <param name="Density">At each of those, from 0 up, in any unit.</param>
internal sealed record TablePrior(double[] X, double[] Density) : Prior(X[0], X[^1])
{
    /// <summary>The area up to each point.</summary>
    private readonly double[] areas = Areas(X, Density);

    /// <summary>The part of a table within a range, less the stretches of zero at its ends. Null if that has no mass.</summary>
    public static TablePrior? Within(double[] x, double[] density, double low, double high)
    {
        if (!(low < high))
        {
            return null;
        }

        double[] places = [low, .. x.Where(place => place > low && place < high), high];
        var values = Array.ConvertAll(places, new TablePrior(x, density).At);
        var (first, last) = (Array.FindIndex(values, value => value > 0), Array.FindLastIndex(values, value => value > 0));
        var kept = Math.Max(first - 1, 0)..Math.Min(last + 2, places.Length);
        return first < 0 ? null : new(places[kept], values[kept]);
    }

    public override double LogDensity(double value) => Math.Log(At(value) / areas[^1]);

    public override double Quantile(double fraction)
    {
        var i = Piece(areas, fraction * areas[^1]);
        var (width, largest) = (X[i + 1] - X[i], Math.Max(Density[i], Density[i + 1]));
        var (left, right, area) = (Density[i] / largest, Density[i + 1] / largest, (fraction * areas[^1] - areas[i]) / (width * largest));

        // The root of left·t + (right − left)·t²/2 = area, in the form that holds for a level piece too.
        return area > 0
            ? X[i] + width * Math.Min(1, 2 * area / (left + Math.Sqrt(Math.Max(0, left * left + 2 * (right - left) * area))))
            : X[i];
    }

    private static double[] Areas(double[] x, double[] density)
    {
        var areas = new double[x.Length];
        for (var i = 1; i < x.Length; i++)
        {
            areas[i] = areas[i - 1] + (x[i] - x[i - 1]) * (density[i - 1] + density[i]) / 2;
        }

        return areas;
    }

    /// <summary>The index of the point at which the piece that holds a value begins.</summary>
    private static int Piece(double[] rising, double value) =>
        Math.Clamp(Array.BinarySearch(rising, value) is var found && found >= 0 ? found : ~found - 1, 0, rising.Length - 2);

    private double At(double value)
    {
        var i = Piece(X, value);
        return double.Lerp(Density[i], Density[i + 1], Math.Clamp((value - X[i]) / (X[i + 1] - X[i]), 0, 1));
    }
}
