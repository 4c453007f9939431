using System.Runtime.CompilerServices;
using Wavemend.Numerics.Vectors;

namespace Wavemend.Numerics.Fourier;

/// <summary>The smallest step of a fast Fourier transform.</summary>
internal interface IButterfly
{
    static abstract int Radix { get; }

    /// <summary>Replaces <see cref="Radix"/> vectors by the discrete Fourier transform of their twiddled values.</summary>
    static abstract void Apply<T>(Wings<T> x)
        where T : unmanaged, ILanes<T>;
}

/// <summary>The evenly spaced vectors of one butterfly, and their twiddle factors. Nothing is checked against bounds.</summary>
/// <param name="twiddles">The real and imaginary part of a factor for each vector but the first.</param>
[method: MethodImpl(Compile.Inline)]
internal readonly ref struct Wings<T>(ref ComplexLanes<T> first, nint strideBytes, ref double twiddles)
    where T : unmanaged, ILanes<T>
{
    private readonly ref ComplexLanes<T> first = ref first;
    private readonly ref double twiddles = ref twiddles;

    public ref ComplexLanes<T> this[int index]
    {
        [MethodImpl(Compile.Inline)]
        get => ref Unsafe.AddByteOffset(ref first, index * strideBytes);
    }

    [MethodImpl(Compile.Inline)]
    public ComplexLanes<T> Twiddled(int index) =>
        this[index] * new ComplexLanes<T>(Unsafe.Add(ref twiddles, 2 * index - 2), Unsafe.Add(ref twiddles, 2 * index - 1));
}

internal readonly struct Radix2 : IButterfly
{
    public static int Radix => 2;

    [MethodImpl(Compile.Inline)]
    public static void Apply<T>(Wings<T> x)
        where T : unmanaged, ILanes<T>
    {
        var a = x[0];
        var b = x.Twiddled(1);
        x[0] = a + b;
        x[1] = a - b;
    }
}

internal readonly struct Radix3 : IButterfly
{
    private const double Sin120 = 0.8660254037844386;

    public static int Radix => 3;

    [MethodImpl(Compile.Inline)]
    public static void Apply<T>(Wings<T> x)
        where T : unmanaged, ILanes<T>
    {
        var a = x[0];
        var b = x.Twiddled(1);
        var c = x.Twiddled(2);
        var sum = b + c;
        var even = a.Plus(-0.5, sum);
        var odd = Sin120 * (b - c);
        x[0] = a + sum;
        x[1] = even.MinusI(odd);
        x[2] = even.PlusI(odd);
    }
}

internal readonly struct Radix4 : IButterfly
{
    public static int Radix => 4;

    [MethodImpl(Compile.Inline)]
    public static void Apply<T>(Wings<T> x)
        where T : unmanaged, ILanes<T>
    {
        var a = x[0];
        var b = x.Twiddled(1);
        var c = x.Twiddled(2);
        var d = x.Twiddled(3);
        var evenSum = a + c;
        var evenDifference = a - c;
        var oddSum = b + d;
        var oddDifference = b - d;
        x[0] = evenSum + oddSum;
        x[1] = evenDifference.MinusI(oddDifference);
        x[2] = evenSum - oddSum;
        x[3] = evenDifference.PlusI(oddDifference);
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
    public static void Apply<T>(Wings<T> x)
        where T : unmanaged, ILanes<T>
    {
        var a = x[0];
        var b = x.Twiddled(1);
        var e = x.Twiddled(4);
        var outerSum = b + e;
        var outerDifference = b - e;
        var c = x.Twiddled(2);
        var d = x.Twiddled(3);
        var innerSum = c + d;
        var innerDifference = c - d;
        x[0] = a + outerSum + innerSum;

        var even = a.Plus(Cos72, outerSum).Plus(Cos144, innerSum);
        var odd = (Sin72 * outerDifference).Plus(Sin144, innerDifference);
        x[1] = even.MinusI(odd);
        x[4] = even.PlusI(odd);

        even = a.Plus(Cos144, outerSum).Plus(Cos72, innerSum);
        odd = (Sin144 * outerDifference).Plus(-Sin72, innerDifference);
        x[2] = even.MinusI(odd);
        x[3] = even.PlusI(odd);
    }
}
