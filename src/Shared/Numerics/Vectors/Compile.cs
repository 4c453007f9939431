using System.Runtime.CompilerServices;

namespace Wavemend.Numerics.Vectors;

/// <summary>How the runtime is to compile vector code.</summary>
internal static class Compile
{
    /// <summary>For an operation on registers: a call would pass them through memory.</summary>
    public const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;

    /// <summary>
    /// For a hot loop: optimised from its first call, since a job is over before the runtime would get round to it,
    /// and kept apart from its caller, so that it has all the registers.
    /// </summary>
    public const MethodImplOptions HotLoop = MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining;
}
