using System.Runtime.InteropServices;

namespace Wavemend.Numerics.Devices.Cpu;

/// <summary>Each thread's working space. It starts on a cache line, because a vector load that straddles two costs double.</summary>
internal static class Scratch
{
    /// <summary>256 kB: half of a small second-level cache.</summary>
    public const int Length = 1 << 15;

    private const int LineBytes = 64;

    [ThreadStatic]
    private static double[]? pinned;

    public static Span<double> OfThisThread
    {
        get
        {
            pinned ??= GC.AllocateUninitializedArray<double>(Length + LineBytes / sizeof(double), pinned: true);
            var gap = (int)(-Marshal.UnsafeAddrOfPinnedArrayElement(pinned, 0) & (LineBytes - 1));
            return pinned.AsSpan(gap / sizeof(double), Length);
        }
    }
}
