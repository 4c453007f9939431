using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Wavemend.Numerics.Vectors;

/// <summary>An AVX-512 register, which the runtime's preferred vector does not use unless the process is started with a switch.</summary>
internal readonly struct EightLanes(Vector512<double> lanes) : ILanes<EightLanes>
{
    private readonly Vector512<double> lanes = lanes;

    /// <summary>Without this the type still works, but slowly.</summary>
    public static bool IsAccelerated => Vector512.IsHardwareAccelerated;

    public static int Count => Vector512<double>.Count;

    public static EightLanes Indices => new(Vector512<double>.Indices);

    [MethodImpl(Compile.Inline)]
    public static implicit operator EightLanes(double value) => new(Vector512.Create(value));

    [MethodImpl(Compile.Inline)]
    public static EightLanes operator +(EightLanes left, EightLanes right) => new(left.lanes + right.lanes);

    [MethodImpl(Compile.Inline)]
    public static EightLanes operator -(EightLanes left, EightLanes right) => new(left.lanes - right.lanes);

    [MethodImpl(Compile.Inline)]
    public static EightLanes operator *(EightLanes left, EightLanes right) => new(left.lanes * right.lanes);

    [MethodImpl(Compile.Inline)]
    public static EightLanes operator /(EightLanes left, EightLanes right) => new(left.lanes / right.lanes);

    [MethodImpl(Compile.Inline)]
    public static EightLanes MultiplyAdd(EightLanes a, EightLanes b, EightLanes c) =>
        new(Vector512.MultiplyAddEstimate(a.lanes, b.lanes, c.lanes));

    [MethodImpl(Compile.Inline)]
    public static EightLanes MultiplySubtract(EightLanes a, EightLanes b, EightLanes c) => Avx512F.IsSupported
        ? new(Avx512F.FusedMultiplyAddNegated(a.lanes, b.lanes, c.lanes))
        : new(Vector512.MultiplyAddEstimate(-a.lanes, b.lanes, c.lanes));

    [MethodImpl(Compile.Inline)]
    public static EightLanes Round(EightLanes value) => new(Vector512.Round(value.lanes));

    [MethodImpl(Compile.Inline)]
    public static Complex Sum(EightLanes re, EightLanes im)
    {
        if (!Avx512F.IsSupported)
        {
            return new(Vector512.Sum(re.lanes), Vector512.Sum(im.lanes));
        }

        // With the parts interleaved, one chain of halvings adds up both.
        var four = Avx512F.UnpackLow(re.lanes, im.lanes) + Avx512F.UnpackHigh(re.lanes, im.lanes);
        var two = four.GetLower() + four.GetUpper();
        var one = two.GetLower() + two.GetUpper();
        return new(one[0], one[1]);
    }
}
