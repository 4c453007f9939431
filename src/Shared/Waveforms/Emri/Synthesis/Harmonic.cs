using System.Runtime.CompilerServices;
using Wavemend.Numerics.Vectors;

namespace Wavemend.Waveforms.Emri.Synthesis;

/// <summary>The amplitudes of the n-th harmonic of an eccentric orbit's quadrupole, in units of A (Peters and Mathews 1963).</summary>
/// <param name="Forward">(a_n + b_n)/2, the part that turns with the orbit.</param>
/// <param name="Backward">(a_n − b_n)/2, the part that turns against it.</param>
/// <param name="Breathing">c_n/2, the part that does not turn.</param>
internal readonly record struct Harmonic(double Forward, double Backward, double Breathing)
{
    /// <summary>The count of FastEMRIWaveforms.</summary>
    public static int CountAt(double eccentricity) => Math.Max(4, (int)(30 * eccentricity));

    [MethodImpl(Compile.HotLoop)]
    public static Harmonic Of(int n, double e)
    {
        // With x = ne/2, the scaled Bessel functions s_k = J_k(ne)·(n + 2)!/x^k obey s_(k−1) = k·s_k − x²·s_(k+1), also at e = 0.
        var x = n * e / 2;
        var plus2 = Series(n + 2, x * x);
        var plus1 = (n + 2) * Series(n + 1, x * x);
        var own = (n + 1) * plus1 - x * x * plus2;
        var minus1 = n * own - x * x * plus1;
        var scale = 1.0 / (n * (n + 1) * (n + 2));
        for (var k = 1; k < n - 1; k++)
        {
            scale *= x / k;
        }

        // The Bessel functions themselves. For n = 1, J₋₁ = −J₁.
        var minus2 = n == 1 ? -x * own * scale : ((n - 1) * minus1 - x * x * own) * scale / (n - 1);
        scale *= n == 1 ? 1 : x / (n - 1);
        (minus1, own, plus1, plus2) = (scale * minus1, scale * x * own, scale * x * x * plus1, scale * x * x * x * plus2);

        var a = -n * (minus2 - 2 * e * minus1 + 2 * e * plus1 - plus2) - 2 * own;
        var b = -n * Math.Sqrt(1 - e * e) * (minus2 - 2 * own + plus2);
        return new((a + b) / 2, (a - b) / 2, own);
    }

    /// <summary>J_k(2x)·k!/x^k, by its power series.</summary>
    [MethodImpl(Compile.Inline)]
    private static double Series(int k, double xSquared)
    {
        const double Negligible = 1e-17;
        double sum = 1, term = 1;
        for (var j = 1; Math.Abs(term) > Negligible; j++)
        {
            term *= -xSquared / (j * (j + k));
            sum += term;
        }

        return sum;
    }
}
