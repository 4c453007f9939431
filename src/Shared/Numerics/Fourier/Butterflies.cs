using System.Numerics;
using System.Runtime.CompilerServices;
using Wavemend.Numerics.Vectors;
using static System.Runtime.CompilerServices.Unsafe;

namespace Wavemend.Numerics.Fourier;

/// <summary>The smallest step of a fast Fourier transform.</summary>
internal interface IButterfly
{
    static abstract int Radix { get; }

    /// <summary>
    /// Takes <see cref="Radix"/> vectors that lie <paramref name="stride"/> apart, multiplies all but the first by consecutive
    /// twiddle factors, and replaces them by their discrete Fourier transform. Nothing is checked against bounds.
    /// </summary>
    static abstract void Apply<T>(ref ComplexLanes<T> x, nint stride, ref Complex twiddle)
        where T : unmanaged, ILanes<T>;
}

internal readonly struct Radix2 : IButterfly
{
    public static int Radix => 2;

    [MethodImpl(Compile.Inline)]
    public static void Apply<T>(ref ComplexLanes<T> x, nint stride, ref Complex twiddle)
        where T : unmanaged, ILanes<T>
    {
        var a = x;
        var b = Add(ref x, stride) * twiddle;
        x = a + b;
        Add(ref x, stride) = a - b;
    }
}

internal readonly struct Radix3 : IButterfly
{
    private const double Sin120 = 0.8660254037844386;

    public static int Radix => 3;

    [MethodImpl(Compile.Inline)]
    public static void Apply<T>(ref ComplexLanes<T> x, nint stride, ref Complex twiddle)
        where T : unmanaged, ILanes<T>
    {
        var a = x;
        var b = Add(ref x, stride) * twiddle;
        var c = Add(ref x, 2 * stride) * Add(ref twiddle, 1);
        var sum = b + c;
        var even = a.Plus(-0.5, sum);
        var odd = Sin120 * (b - c);
        x = a + sum;
        Add(ref x, stride) = even.MinusI(odd);
        Add(ref x, 2 * stride) = even.PlusI(odd);
    }
}

internal readonly struct Radix4 : IButterfly
{
    public static int Radix => 4;

    [MethodImpl(Compile.Inline)]
    public static void Apply<T>(ref ComplexLanes<T> x, nint stride, ref Complex twiddle)
        where T : unmanaged, ILanes<T>
    {
        var a = x;
        var b = Add(ref x, stride) * twiddle;
        var c = Add(ref x, 2 * stride) * Add(ref twiddle, 1);
        var d = Add(ref x, 3 * stride) * Add(ref twiddle, 2);
        var evenSum = a + c;
        var evenDifference = a - c;
        var oddSum = b + d;
        var oddDifference = b - d;
        x = evenSum + oddSum;
        Add(ref x, stride) = evenDifference.MinusI(oddDifference);
        Add(ref x, 2 * stride) = evenSum - oddSum;
        Add(ref x, 3 * stride) = evenDifference.PlusI(oddDifference);
    }
}

internal readonly struct Radix5 : IButterfly
{
    private const double Cos72 = 0.30901699437494745;
    private const double Sin72 = 0.9510565162951535;
    private const double Cos144 = -0.8090169943749475;
    private const double Sin144 = 0.5877852522924731;

    public static int Radix => 5;

    [MethodImpl(Compile.Inline)]
    public static void Apply<T>(ref ComplexLanes<T> x, nint stride, ref Complex twiddle)
        where T : unmanaged, ILanes<T>
    {
        var a = x;
        var b = Add(ref x, stride) * twiddle;
        var e = Add(ref x, 4 * stride) * Add(ref twiddle, 3);
        var outerSum = b + e;
        var outerDifference = b - e;
        var c = Add(ref x, 2 * stride) * Add(ref twiddle, 1);
        var d = Add(ref x, 3 * stride) * Add(ref twiddle, 2);
        var innerSum = c + d;
        var innerDifference = c - d;
        x = a + outerSum + innerSum;

        var even = a.Plus(Cos72, outerSum).Plus(Cos144, innerSum);
        var odd = (Sin72 * outerDifference).Plus(Sin144, innerDifference);
        Add(ref x, stride) = even.MinusI(odd);
        Add(ref x, 4 * stride) = even.PlusI(odd);

        even = a.Plus(Cos144, outerSum).Plus(Cos72, innerSum);
        odd = (Sin144 * outerDifference).Plus(-Sin72, innerDifference);
        Add(ref x, 2 * stride) = even.MinusI(odd);
        Add(ref x, 3 * stride) = even.PlusI(odd);
    }
}
