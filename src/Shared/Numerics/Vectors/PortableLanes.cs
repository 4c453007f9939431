using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Wavemend.Numerics.Vectors;

/// <summary>The runtime's preferred vector: four lanes with AVX2, two on Arm.</summary>
internal readonly struct PortableLanes(Vector<double> lanes) : ILanes<PortableLanes>
{
    private readonly Vector<double> lanes = lanes;

    public static int Count => Vector<double>.Count;

    public static PortableLanes Indices => new(Vector<double>.Indices);

    [MethodImpl(Compile.Inline)]
    public static implicit operator PortableLanes(double value) => new(Vector.Create(value));

    [MethodImpl(Compile.Inline)]
    public static PortableLanes operator +(PortableLanes left, PortableLanes right) => new(left.lanes + right.lanes);

    [MethodImpl(Compile.Inline)]
    public static PortableLanes operator -(PortableLanes left, PortableLanes right) => new(left.lanes - right.lanes);

    [MethodImpl(Compile.Inline)]
    public static PortableLanes operator *(PortableLanes left, PortableLanes right) => new(left.lanes * right.lanes);

    [MethodImpl(Compile.Inline)]
    public static PortableLanes operator /(PortableLanes left, PortableLanes right) => new(left.lanes / right.lanes);

    [MethodImpl(Compile.Inline)]
    public static PortableLanes MultiplyAdd(PortableLanes a, PortableLanes b, PortableLanes c) =>
        new(Vector.MultiplyAddEstimate(a.lanes, b.lanes, c.lanes));

    [MethodImpl(Compile.Inline)]
    public static PortableLanes MultiplySubtract(PortableLanes a, PortableLanes b, PortableLanes c) =>
        Fma.IsSupported && Vector<double>.Count == 4
            ? new(Fma.MultiplyAddNegated(a.lanes.AsVector256(), b.lanes.AsVector256(), c.lanes.AsVector256()).AsVector())
            : new(Vector.MultiplyAddEstimate(-a.lanes, b.lanes, c.lanes));

    [MethodImpl(Compile.Inline)]
    public static PortableLanes Round(PortableLanes value) => new(Vector.Round(value.lanes));

    [MethodImpl(Compile.Inline)]
    public static Complex Sum(PortableLanes re, PortableLanes im)
    {
        if (Avx.IsSupported && Vector<double>.Count == 4)
        {
            Vector256<double> real = re.lanes.AsVector256(), imaginary = im.lanes.AsVector256();
            var pairs = Avx.UnpackLow(real, imaginary) + Avx.UnpackHigh(real, imaginary);
            return Unsafe.BitCast<Vector128<double>, Complex>(pairs.GetLower() + pairs.GetUpper());
        }

        return new(Vector.Sum(re.lanes), Vector.Sum(im.lanes));
    }
}
