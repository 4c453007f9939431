using System.Numerics;
using System.Runtime.CompilerServices;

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
    public static PortableLanes MultiplyAdd(PortableLanes a, PortableLanes b, PortableLanes c) =>
        new(Vector.MultiplyAddEstimate(a.lanes, b.lanes, c.lanes));

    [MethodImpl(Compile.Inline)]
    public static PortableLanes MultiplySubtract(PortableLanes a, PortableLanes b, PortableLanes c) =>
        new(Vector.MultiplyAddEstimate(-a.lanes, b.lanes, c.lanes));

    [MethodImpl(Compile.Inline)]
    public static PortableLanes Round(PortableLanes value) => new(Vector.Round(value.lanes));

    [MethodImpl(Compile.Inline)]
    public static double Sum(PortableLanes value) => Vector.Sum(value.lanes);
}
