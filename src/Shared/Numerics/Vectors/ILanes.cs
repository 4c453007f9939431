using System.Numerics;

namespace Wavemend.Numerics.Vectors;

/// <summary>A vector register of doubles, so that one generic body compiles to code for each register width.</summary>
/// <remarks>The runtime's own interface over its vector types is not public.</remarks>
internal interface ILanes<T>
    where T : unmanaged, ILanes<T>
{
    static abstract int Count { get; }

    /// <summary>0, 1, 2 and so on.</summary>
    static abstract T Indices { get; }

    /// <summary>The value in every lane.</summary>
    static abstract implicit operator T(double value);

    static abstract T operator +(T left, T right);

    static abstract T operator -(T left, T right);

    static abstract T operator *(T left, T right);

    static abstract T operator /(T left, T right);

    /// <summary>a·b + c, fused where the processor can.</summary>
    static abstract T MultiplyAdd(T a, T b, T c);

    /// <summary>c − a·b, fused where the processor can. The compiler would keep the negation as an instruction of its own.</summary>
    static abstract T MultiplySubtract(T a, T b, T c);

    static abstract T Round(T value);

    /// <summary>Adds up the lanes of each part.</summary>
    static abstract Complex Sum(T re, T im);
}
