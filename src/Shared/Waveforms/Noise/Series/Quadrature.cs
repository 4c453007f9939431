namespace Wavemend.Waveforms.Noise.Series;

/// <summary>Nodes for integrals of a noise density times a filter's response, from 0 to ½ cycle a sample.</summary>
internal static class Quadrature
{
    /// <summary>With two Gauss points in each, these cells integrate the longest filter's ripple to 1e-4.</summary>
    private const int CellsPerTap = 4;

    private const int FewestCells = 2048;

    /// <summary>Towards 0 Hz, cells shrink by this factor.</summary>
    private const double Ratio = 1.1;

    /// <summary>The count of nodes is a multiple of this, so that they fill vectors of any width.</summary>
    private const int Lanes = 8;

    /// <summary>A wide band's lowest octaves have few bins but may hold the signal. This many count for more than their width.</summary>
    private const int Octaves = 6;

    public static (double[] Cycles, double[] Widths) Nodes(Func<double, double> density, double[] knots, int order)
    {
        var cells = Math.Max(FewestCells, CellsPerTap * order);
        List<double> edges = [.. Enumerable.Range(0, cells + 1).Select(i => 0.5 * i / cells), .. knots.Where(knot => knot < 0.5)];
        for (var f = 0.5 / cells / (Ratio - 1); f > knots[0]; f /= Ratio)
        {
            edges.Add(f);
        }

        edges = [.. edges.Distinct().Order()];
        List<double> cycles = [], widths = [];
        foreach (var (low, high) in edges.Zip(edges.Skip(1)))
        {
            // A line's flank is cut until the density changes by less than a factor of e in each part.
            var parts = 1 + (int)Math.Abs(Math.Log(density(high) / density(low)));
            var width = (high - low) / parts;
            for (var i = 0; i < 2 * parts; i++)
            {
                cycles.Add(low + width * (i / 2 + 0.5 + (i % 2 - 0.5) / Math.Sqrt(3)));
                widths.Add(width / 2);
            }
        }

        var idle = new double[(Lanes - cycles.Count % Lanes) % Lanes];
        return ([.. cycles, .. idle], [.. widths, .. idle]);
    }

    /// <summary>Weights that sum to 1 over the band: half of them even in frequency, and half even in its logarithm.</summary>
    public static double[] InBand(double[] cycles, double[] widths, (double Low, double High) band)
    {
        // A band of a few bins may lie between two nodes.
        var margin = widths.Max() * 2;
        double[] even = [.. cycles.Zip(widths, (f, width) => f >= band.Low - margin && f <= band.High + margin ? width : 0)];
        double[] logarithmic = [.. even.Zip(cycles, (width, f) => width / Math.Max(f, band.High / (1 << Octaves)))];
        var (evenSum, logarithmicSum) = (even.Sum(), logarithmic.Sum());
        return [.. even.Zip(logarithmic, (one, other) => (one / evenSum + other / logarithmicSum) / 2)];
    }
}
