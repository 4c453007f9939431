using System.Runtime.CompilerServices;
using Wavemend.Numerics.Vectors;

namespace Wavemend.Waveforms.Emri.Synthesis;

/// <summary>The polynomial of degree nine that rises from 0 at x = 0 to 1 at x = 1, with four vanishing derivatives at both.</summary>
internal static class Smoothstep
{
    [MethodImpl(Compile.Inline)]
    public static double At(double x) =>
        x <= 0 ? 0 : x >= 1 ? 1 : x * x * (x * x) * x * (126 + x * (-420 + x * (540 + x * (-315 + x * 70))));
}
