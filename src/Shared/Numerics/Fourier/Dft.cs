using System.Numerics;
using MathNet.Numerics.IntegralTransforms;

namespace Wavemend.Numerics.Fourier;

/// <summary>Discrete Fourier transforms of any length, in place and without normalisation.</summary>
internal static class Dft
{
    /// <summary>X_k = Σⱼ xⱼ e^(−2πi jk/N).</summary>
    public static void Forward(Span<Complex> values)
    {
        var copy = values.ToArray();
        MathNet.Numerics.IntegralTransforms.Fourier.Forward(copy, FourierOptions.NoScaling);
        copy.CopyTo(values);
    }

    /// <summary>xⱼ = Σ_k X_k e^(+2πi jk/N).</summary>
    public static void Inverse(Span<Complex> values)
    {
        Forward(values);
        values[1..].Reverse();
    }
}
