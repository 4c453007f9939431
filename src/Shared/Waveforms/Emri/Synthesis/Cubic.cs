using System.Runtime.CompilerServices;
using Wavemend.Numerics.Vectors;

namespace Wavemend.Waveforms.Emri.Synthesis;

/// <summary>A polynomial of degree three on [−1, 1].</summary>
internal readonly record struct Cubic(double C0, double C1, double C2, double C3)
{
    /// <summary>Where it is fitted. These are Chebyshev points that include the ends, so neighbouring cubics meet.</summary>
    public static ReadOnlySpan<double> Points => [-1, -0.5, 0.5, 1];

    /// <summary>What each of the values at the <see cref="Points"/> adds to the slope at one of them.</summary>
    [MethodImpl(Compile.Inline)]
    public static ReadOnlySpan<double> SlopeWeights(int point) => ((ReadOnlySpan<double>)
    [
        -19.0 / 6, 4, -4.0 / 3, 0.5,
        -1, 1.0 / 3, 1, -1.0 / 3,
        1.0 / 3, -1, -1.0 / 3, 1,
        -0.5, 4.0 / 3, -4, 19.0 / 6,
    ]).Slice(4 * point, 4);

    /// <summary>The cubic with these values at the <see cref="Points"/>.</summary>
    [MethodImpl(Compile.Inline)]
    public static Cubic Through(ReadOnlySpan<double> values)
    {
        var (outerEven, outerOdd) = ((values[3] + values[0]) / 2, (values[3] - values[0]) / 2);
        var (innerEven, innerOdd) = ((values[2] + values[1]) / 2, values[2] - values[1]);
        var (c2, c3) = (4.0 / 3 * (outerEven - innerEven), 4.0 / 3 * (outerOdd - innerOdd));
        return new(outerEven - c2, outerOdd - c3, c2, c3);
    }
}

/// <summary>A cubic with its coefficients in every lane, where a loop can keep them in registers.</summary>
[method: MethodImpl(Compile.Inline)]
internal readonly struct Cubic<T>(in Cubic cubic)
    where T : unmanaged, ILanes<T>
{
    private readonly T c0 = cubic.C0, c1 = cubic.C1, c2 = cubic.C2, c3 = cubic.C3;

    [MethodImpl(Compile.Inline)]
    public T At(T x) => T.MultiplyAdd(T.MultiplyAdd(T.MultiplyAdd(c3, x, c2), x, c1), x, c0);
}

/// <summary>A cubic's values at evenly spaced points, by forward differences.</summary>
/// <remarks>Each takes three additions, for which AMD's processors have units apart from those that multiply.</remarks>
internal struct CubicSteps<T>
    where T : unmanaged, ILanes<T>
{
    private readonly T third;
    private T value, first, second;

    [MethodImpl(Compile.Inline)]
    public CubicSteps(in Cubic cubic, T x, double stride)
    {
        // Taylor's coefficients at x, in units of the stride.
        var top = cubic.C3 * stride * stride * stride;
        var slope = T.MultiplyAdd(T.MultiplyAdd(3 * cubic.C3, x, 2 * cubic.C2), x, cubic.C1);
        var bend = T.MultiplyAdd(3 * cubic.C3, x, cubic.C2) * (stride * stride);
        value = new Cubic<T>(cubic).At(x);
        first = T.MultiplyAdd(slope, stride, bend + top);
        third = 6 * top;
        second = bend + bend + third;
    }

    [MethodImpl(Compile.Inline)]
    public T Next()
    {
        var now = value;
        value += first;
        first += second;
        second += third;
        return now;
    }
}
