using System.Runtime.CompilerServices;

namespace Wavemend.Numerics.Vectors;

internal static class Lanes
{
    /// <summary>The register's worth of numbers that begins this many entries into a row. Nothing checks the row's end.</summary>
    [MethodImpl(Compile.Inline)]
    public static ref T At<T>(ref double row, nuint offset)
        where T : unmanaged, ILanes<T> => ref Unsafe.As<double, T>(ref Unsafe.Add(ref row, offset));
}
