using System.Numerics;
using System.Runtime.CompilerServices;

namespace Wavemend.Numerics.Devices.Cpu;

/// <summary>The innermost step of both matrix products.</summary>
internal static class Lanes
{
    /// <summary>sᵢ += x · yᵢ, fused where the processor can.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void AddProducts(
        Vector<double> x, Vector<double> y0, Vector<double> y1, Vector<double> y2,
        ref Vector<double> s0, ref Vector<double> s1, ref Vector<double> s2)
    {
        s0 = Vector.MultiplyAddEstimate(x, y0, s0);
        s1 = Vector.MultiplyAddEstimate(x, y1, s1);
        s2 = Vector.MultiplyAddEstimate(x, y2, s2);
    }
}
