using System.Numerics;
using System.Runtime.CompilerServices;
using Wavemend.Numerics.Vectors;

namespace Wavemend.Waveforms.Emri.Orbits;

/// <summary>Gauss–Legendre collocation on [−1, 1]: the polynomial whose slope at eight nodes is given.</summary>
internal static class Collocation
{
    public const int Nodes = Octic.Degree;

    /// <summary>The roots of the eighth Legendre polynomial.</summary>
    private static readonly double[] Points =
    [
        -0.9602898564975362, -0.7966664774136267, -0.525532409916329, -0.18343464249564978,
        0.18343464249564978, 0.525532409916329, 0.7966664774136267, 0.9602898564975362,
    ];

    /// <summary>For each node, the integral from −1 of the polynomial that is 1 there and 0 at the others.</summary>
    private static readonly Octic[] Integrals = new Octic[Nodes];

    /// <summary>Those integrals at all the nodes, one after another.</summary>
    private static readonly double[] IntegralsAtNodes = new double[Nodes * Nodes];

    static Collocation()
    {
        for (var node = 0; node < Nodes; node++)
        {
            Integrals[node] = IntegralOfCardinal(node);
            for (var i = 0; i < Nodes; i++)
            {
                IntegralsAtNodes[node * Nodes + i] = Integrals[node].At(Points[i]);
            }
        }
    }

    /// <summary>The polynomial that is <paramref name="start"/> at −1 and has the slopes scale · rates at the nodes.</summary>
    [MethodImpl(Compile.HotLoop)]
    public static Octic Integrate(double start, ReadOnlySpan<double> rates, double scale)
    {
        // A phase grows almost evenly. Integrating that part apart keeps the rounding of the rest small.
        Octic sum = default;
        for (var node = 1; node < Nodes; node++)
        {
            for (var k = 0; k <= Octic.Degree; k++)
            {
                sum[k] += scale * (rates[node] - rates[0]) * Integrals[node][k];
            }
        }

        sum[0] += start + scale * rates[0];
        sum[1] += scale * rates[0];
        return sum;
    }

    /// <summary>The values of that polynomial at the nodes. Returns how far they moved, in all.</summary>
    [MethodImpl(Compile.HotLoop)]
    public static double IntegrateToNodes(double start, ReadOnlySpan<double> rates, double scale, Span<double> values)
    {
        var change = 0.0;
        for (var i = 0; i < Nodes; i += Vector<double>.Count)
        {
            var sum = Vector<double>.Zero;
            for (var node = 0; node < Nodes; node++)
            {
                sum += rates[node] * new Vector<double>(IntegralsAtNodes, node * Nodes + i);
            }

            sum = Vector.Create(start) + scale * sum;
            change += Vector.Sum(Vector.Abs(sum - new Vector<double>(values[i..])));
            sum.CopyTo(values[i..]);
        }

        return change;
    }

    private static Octic IntegralOfCardinal(int node)
    {
        Octic cardinal = default, integral = default;
        cardinal[0] = 1;
        foreach (var root in Array.FindAll(Points, point => point != Points[node]))
        {
            for (var k = Octic.Degree; k >= 0; k--)
            {
                cardinal[k] = ((k > 0 ? cardinal[k - 1] : 0) - root * cardinal[k]) / (Points[node] - root);
            }
        }

        for (var k = 1; k <= Octic.Degree; k++)
        {
            integral[k] = cardinal[k - 1] / k;
        }

        integral[0] = -integral.At(-1);
        return integral;
    }
}
