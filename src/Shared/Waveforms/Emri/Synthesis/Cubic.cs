using System.Runtime.CompilerServices;
using Wavemend.Numerics.Vectors;

namespace Wavemend.Waveforms.Emri.Synthesis;

/// <summary>A polynomial of degree three on [−1, 1].</summary>
internal readonly record struct Cubic(double C0, double C1, double C2, double C3)
{
    /// <summary>Where it is fitted. These are Chebyshev points that include the ends, so neighbouring cubics meet.</summary>
    public static ReadOnlySpan<double> Points => [-1, -0.5, 0.5, 1];

    public bool IsZero => C0 == 0 && C1 == 0 && C2 == 0 && C3 == 0;

    /// <summary>The cubic with these values at the <see cref="Points"/>.</summary>
    [MethodImpl(Compile.Inline)]
    public static Cubic Through(ReadOnlySpan<double> values)
    {
        var (outerEven, outerOdd) = ((values[3] + values[0]) / 2, (values[3] - values[0]) / 2);
        var (innerEven, innerOdd) = ((values[2] + values[1]) / 2, values[2] - values[1]);
        var (c2, c3) = (4.0 / 3 * (outerEven - innerEven), 4.0 / 3 * (outerOdd - innerOdd));
        return new(outerEven - c2, outerOdd - c3, c2, c3);
    }

    [MethodImpl(Compile.Inline)]
    public T At<T>(T x)
        where T : unmanaged, ILanes<T> =>
        T.MultiplyAdd(T.MultiplyAdd(T.MultiplyAdd(C3, x, C2), x, C1), x, C0);
}
