using System.Runtime.CompilerServices;
using Wavemend.Numerics.Vectors;
using Wavemend.Waveforms.Emri.Orbits;

namespace Wavemend.Waveforms.Emri.Synthesis;

/// <summary>e^(2πiφ) of a polynomial phase φ(x), to 1e-10, which is the rounding of a phase of a million radians.</summary>
internal static class Phasors
{
    [MethodImpl(Compile.HotLoop)]
    public static void Fill<T>(in Octic turns, ReadOnlySpan<T> points, Span<ComplexLanes<T>> phasors)
        where T : unmanaged, ILanes<T>
    {
        // Two short loops overlap their iterations better than one long one, and each keeps its coefficients in registers.
        phasors = phasors[..points.Length];
        T c0 = turns[0], c1 = turns[1], c2 = turns[2], c3 = turns[3], c4 = turns[4];
        T c5 = turns[5], c6 = turns[6], c7 = turns[7], c8 = turns[8];
        for (var i = 0; i < points.Length; i++)
        {
            var x = points[i];
            var square = x * x;
            var even = T.MultiplyAdd(T.MultiplyAdd(T.MultiplyAdd(T.MultiplyAdd(c8, square, c6), square, c4), square, c2), square, c0);
            var odd = T.MultiplyAdd(T.MultiplyAdd(T.MultiplyAdd(c7, square, c5), square, c3), square, c1);
            var phase = T.MultiplyAdd(odd, x, even);
            var fraction = phase - T.Round(phase);
            phasors[i] = new(fraction, fraction * fraction);
        }

        foreach (ref var phasor in phasors)
        {
            phasor = OfFraction(phasor.Re, phasor.Im);
        }
    }

    [MethodImpl(Compile.Inline)]
    public static ComplexLanes<T> Of<T>(T turns)
        where T : unmanaged, ILanes<T>
    {
        var fraction = turns - T.Round(turns);
        return OfFraction(fraction, fraction * fraction);
    }

    /// <summary>Chebyshev fits of √2·sin πr and √2·cos πr on |r| ≤ ½, and then the angle doubled: no quadrants to tell apart.</summary>
    [MethodImpl(Compile.Inline)]
    private static ComplexLanes<T> OfFraction<T>(T r, T square)
        where T : unmanaged, ILanes<T>
    {
        var sin = T.MultiplyAdd(-0.009939522482454777, square, 0.11603671791090164);
        sin = T.MultiplyAdd(sin, square, -0.8474705694301292);
        sin = T.MultiplyAdd(sin, square, 3.6064755504891415);
        sin = T.MultiplyAdd(sin, square, -7.308249478135701);
        sin = T.MultiplyAdd(sin, square, 4.442882938082475) * r;

        var cos = T.MultiplyAdd(0.00260213968743171, square, -0.03645321755071305);
        cos = T.MultiplyAdd(cos, square, 0.3328004243584085);
        cos = T.MultiplyAdd(cos, square, -1.888346075617327);
        cos = T.MultiplyAdd(cos, square, 5.739885708250334);
        cos = T.MultiplyAdd(cos, square, -6.978864199221999);
        cos = T.MultiplyAdd(cos, square, 1.4142135623720322);
        return new(T.MultiplySubtract(sin, sin, 1.0), sin * cos);
    }
}
