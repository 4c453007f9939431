using System.Numerics;
using System.Runtime.CompilerServices;
using Wavemend.Numerics.Vectors;

namespace Wavemend.Waveforms.Emri.Orbits;

/// <summary>A post-Newtonian series at one spin: a sum of monomials in v, Y and ln v, each times a polynomial in e².</summary>
/// <param name="coefficients">For each monomial, those of e⁰, e², … e¹⁰.</param>
internal sealed class FluxSeries(FluxSeries.Monomial[] monomials, double[] coefficients)
{
    public const int EccentricityPowers = 6;

    /// <summary>The series stop at v¹⁰, and Y has no higher power.</summary>
    private const int Powers = 11;

    /// <summary>The sum for one orbit in each lane.</summary>
    [MethodImpl(Compile.HotLoop)]
    public Vector<double> Sum(Vector<double> v, Vector<double> logV, Vector<double> e, Vector<double> y)
    {
        PowerList vPowers = default, yPowers = default;
        vPowers[0] = yPowers[0] = Vector<double>.One;
        for (var i = 1; i < Powers; i++)
        {
            vPowers[i] = vPowers[i - 1] * v;
            yPowers[i] = yPowers[i - 1] * y;
        }

        var (e2, sum) = (e * e, Vector<double>.Zero);
        for (var i = 0; i < monomials.Length; i++)
        {
            var c = coefficients.AsSpan(i * EccentricityPowers, EccentricityPowers);
            var term = Horner(Horner(Horner(Horner(Horner(Vector.Create(c[5]), e2, c[4]), e2, c[3]), e2, c[2]), e2, c[1]), e2, c[0]);
            term *= vPowers[monomials[i].V] * yPowers[monomials[i].Y];
            sum += monomials[i].HasLogarithm ? term * logV : term;
        }

        return sum;
    }

    [MethodImpl(Compile.Inline)]
    private static Vector<double> Horner(Vector<double> sum, Vector<double> x, double next) =>
        Vector.MultiplyAddEstimate(sum, x, Vector.Create(next));

    /// <summary>v^V · Y^Y, perhaps times ln v.</summary>
    internal sealed record Monomial(int V, int Y, bool HasLogarithm);

    [InlineArray(Powers)]
    private struct PowerList
    {
        private Vector<double> first;
    }
}
