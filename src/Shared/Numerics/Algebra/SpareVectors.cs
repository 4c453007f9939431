using System.Collections.Concurrent;

namespace Wavemend.Numerics.Algebra;

/// <summary>Long vectors that have served, for use again. Thread-safe.</summary>
/// <remarks>
/// Each new long vector brings the next full collection nearer. These are held weakly, so a spare costs no more than the garbage
/// that it would otherwise be.
/// </remarks>
internal sealed class SpareVectors(int length)
{
    private readonly ConcurrentStack<WeakReference<double[]>> spares = [];

    /// <summary>A vector with arbitrary content.</summary>
    public double[] Take()
    {
        while (spares.TryPop(out var spare))
        {
            if (spare.TryGetTarget(out var vector))
            {
                return vector;
            }
        }

        return GC.AllocateUninitializedArray<double>(length);
    }

    /// <summary>The caller must hold the only reference to each, and use it no more.</summary>
    public void Return(params IEnumerable<double[]> vectors)
    {
        foreach (var vector in vectors)
        {
            spares.Push(new(vector));
        }
    }
}
