using System.Runtime.CompilerServices;

namespace Wavemend.Numerics.Vectors;

/// <summary>One complex number in each lane. The parts have a register each, so arithmetic needs no shuffles.</summary>
[method: MethodImpl(Compile.Inline)]
internal readonly struct ComplexLanes<T>(T re, T im)
    where T : unmanaged, ILanes<T>
{
    public readonly T Re = re;
    public readonly T Im = im;

    [MethodImpl(Compile.Inline)]
    public static ComplexLanes<T> operator +(ComplexLanes<T> a, ComplexLanes<T> b) => new(a.Re + b.Re, a.Im + b.Im);

    [MethodImpl(Compile.Inline)]
    public static ComplexLanes<T> operator -(ComplexLanes<T> a, ComplexLanes<T> b) => new(a.Re - b.Re, a.Im - b.Im);

    [MethodImpl(Compile.Inline)]
    public static ComplexLanes<T> operator *(T a, ComplexLanes<T> b) => new(a * b.Re, a * b.Im);

    [MethodImpl(Compile.Inline)]
    public static ComplexLanes<T> operator *(ComplexLanes<T> a, ComplexLanes<T> b) =>
        new(T.MultiplySubtract(a.Im, b.Im, a.Re * b.Re), T.MultiplyAdd(a.Im, b.Re, a.Re * b.Im));

    /// <summary>this · z*.</summary>
    [MethodImpl(Compile.Inline)]
    public ComplexLanes<T> TimesConjugate(ComplexLanes<T> z) =>
        new(T.MultiplyAdd(Im, z.Im, Re * z.Re), T.MultiplySubtract(Re, z.Im, Im * z.Re));

    /// <summary>this + weight · z.</summary>
    [MethodImpl(Compile.Inline)]
    public ComplexLanes<T> Plus(T weight, ComplexLanes<T> z) => new(T.MultiplyAdd(weight, z.Re, Re), T.MultiplyAdd(weight, z.Im, Im));

    /// <summary>this + a·b.</summary>
    [MethodImpl(Compile.Inline)]
    public ComplexLanes<T> PlusProduct(ComplexLanes<T> a, ComplexLanes<T> b) =>
        new(T.MultiplySubtract(a.Im, b.Im, T.MultiplyAdd(a.Re, b.Re, Re)), T.MultiplyAdd(a.Im, b.Re, T.MultiplyAdd(a.Re, b.Im, Im)));

    /// <summary>this − weight · z.</summary>
    [MethodImpl(Compile.Inline)]
    public ComplexLanes<T> Minus(T weight, ComplexLanes<T> z) =>
        new(T.MultiplySubtract(weight, z.Re, Re), T.MultiplySubtract(weight, z.Im, Im));

    [MethodImpl(Compile.Inline)]
    public ComplexLanes<T> Square() => new(T.MultiplySubtract(Im, Im, Re * Re), (Re + Re) * Im);

    /// <summary>this + i·z.</summary>
    [MethodImpl(Compile.Inline)]
    public ComplexLanes<T> PlusI(ComplexLanes<T> z) => new(Re - z.Im, Im + z.Re);

    /// <summary>this − i·z.</summary>
    [MethodImpl(Compile.Inline)]
    public ComplexLanes<T> MinusI(ComplexLanes<T> z) => new(Re + z.Im, Im - z.Re);
}
