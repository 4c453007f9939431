using System.Numerics;
using System.Runtime.CompilerServices;
using Wavemend.Numerics.Vectors;

namespace Wavemend.Numerics.Fourier;

/// <summary>Discrete Fourier transforms of any length, in place and without normalisation. Thread-safe.</summary>
internal static class Dft
{
    /// <summary>X_k = Σⱼ xⱼ e^(−2πi jk/N).</summary>
    public static void Forward(Span<Complex> values)
    {
        if (EightLanes.IsAccelerated)
        {
            Forward<EightLanes>(values);
        }
        else
        {
            Forward<PortableLanes>(values);
        }
    }

    /// <summary>xⱼ = Σ_k X_k e^(+2πi jk/N).</summary>
    public static void Inverse(Span<Complex> values)
    {
        Forward(values);
        values[Math.Min(1, values.Length)..].Reverse();
    }

    /// <summary>The forward transform on vectors of a chosen width.</summary>
    [MethodImpl(Compile.HotLoop)]
    public static void Forward<T>(Span<Complex> values)
        where T : unmanaged, ILanes<T>
    {
        if (FftLength.IsSupported(values.Length))
        {
            using var series = new LaneSeries<T>(values.Length);
            for (var j = 0; j < values.Length; j++)
            {
                series[j] = values[j];
            }

            Fft<T>.Of(values.Length).Forward(series, 0, values);
        }
        else if (values.Length > 1)
        {
            Bluestein<T>.Of(values.Length).Forward(values);
        }
    }

    /// <summary>e^(−2πi power/order). Whole turns are removed in integers, so a large power loses no digits.</summary>
    public static Complex Root(long power, long order)
    {
        var (sin, cos) = Math.SinCos(-2 * Math.PI * (power % order) / order);
        return new(cos, sin);
    }
}
