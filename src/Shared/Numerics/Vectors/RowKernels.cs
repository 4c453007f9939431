using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using static Wavemend.Numerics.Vectors.Lanes;

namespace Wavemend.Numerics.Vectors;

/// <summary>The few loops that nearly all arithmetic on rows comes down to.</summary>
/// <remarks>
/// TensorPrimitives has them too, but it is compiled in tiers and for each use, and a job spent a tenth of its time in the slow tier.
/// </remarks>
internal static class RowKernels
{
    /// <summary>Σ aᵢbᵢ.</summary>
    [MethodImpl(Compile.HotLoop)]
    public static double Dot(ReadOnlySpan<double> a, ReadOnlySpan<double> b) =>
        EightLanes.IsAccelerated ? Sum<EightLanes>(a, b, ofGaps: false) : Sum<PortableLanes>(a, b, ofGaps: false);

    /// <summary>Σ (aᵢ − bᵢ)².</summary>
    [MethodImpl(Compile.HotLoop)]
    public static double SquaredDistance(ReadOnlySpan<double> a, ReadOnlySpan<double> b) =>
        EightLanes.IsAccelerated ? Sum<EightLanes>(a, b, ofGaps: true) : Sum<PortableLanes>(a, b, ofGaps: true);

    /// <summary>result = p·a + q·b. The result may be a or b.</summary>
    [MethodImpl(Compile.HotLoop)]
    public static void Mix(double p, ReadOnlySpan<double> a, double q, ReadOnlySpan<double> b, Span<double> result)
    {
        if (EightLanes.IsAccelerated)
        {
            Mix<EightLanes>(p, a, q, b, result);
        }
        else
        {
            Mix<PortableLanes>(p, a, q, b, result);
        }
    }

    /// <summary>sumᵢ += aᵢbᵢ.</summary>
    [MethodImpl(Compile.HotLoop)]
    public static void AddProducts(ReadOnlySpan<double> a, ReadOnlySpan<double> b, Span<double> sum)
    {
        RequireLength(a.Length, b.Length);
        RequireLength(a.Length, sum.Length);
        var k = 0;
        for (; k + Vector<double>.Count <= a.Length; k += Vector<double>.Count)
        {
            (Vector.LoadUnsafe(in a[k]) * Vector.LoadUnsafe(in b[k]) + Vector.LoadUnsafe(in sum[k])).StoreUnsafe(ref sum[k]);
        }

        for (; k < a.Length; k++)
        {
            sum[k] += a[k] * b[k];
        }
    }

    [MethodImpl(Compile.Inline)]
    private static double Sum<T>(ReadOnlySpan<double> a, ReadOnlySpan<double> b, bool ofGaps)
        where T : unmanaged, ILanes<T>
    {
        RequireLength(a.Length, b.Length);
        ref double x = ref MemoryMarshal.GetReference(a), y = ref MemoryMarshal.GetReference(b);
        nuint k = 0, lanes = (nuint)T.Count, length = (nuint)a.Length;
        T even = default, odd = default;
        for (; k + 2 * lanes <= length; k += 2 * lanes)
        {
            even = Term(At<T>(ref x, k), At<T>(ref y, k), even, ofGaps);
            odd = Term(At<T>(ref x, k + lanes), At<T>(ref y, k + lanes), odd, ofGaps);
        }

        var sum = k == 0 ? 0 : T.Sum(even + odd, default).Real;
        for (; k < length; k++)
        {
            double u = Unsafe.Add(ref x, k), v = Unsafe.Add(ref y, k);
            sum += ofGaps ? (u - v) * (u - v) : u * v;
        }

        return sum;
    }

    [MethodImpl(Compile.Inline)]
    private static T Term<T>(T u, T v, T sum, bool ofGaps)
        where T : unmanaged, ILanes<T> => ofGaps ? T.MultiplyAdd(u - v, u - v, sum) : T.MultiplyAdd(u, v, sum);

    [MethodImpl(Compile.Inline)]
    private static void Mix<T>(double p, ReadOnlySpan<double> a, double q, ReadOnlySpan<double> b, Span<double> result)
        where T : unmanaged, ILanes<T>
    {
        RequireLength(a.Length, b.Length);
        RequireLength(a.Length, result.Length);
        ref double x = ref MemoryMarshal.GetReference(a), y = ref MemoryMarshal.GetReference(b);
        ref var to = ref MemoryMarshal.GetReference(result);
        T first = p, second = q;
        nuint k = 0;
        for (; k + (nuint)T.Count <= (nuint)a.Length; k += (nuint)T.Count)
        {
            At<T>(ref to, k) = first * At<T>(ref x, k) + second * At<T>(ref y, k);
        }

        for (; k < (nuint)a.Length; k++)
        {
            Unsafe.Add(ref to, k) = p * Unsafe.Add(ref x, k) + q * Unsafe.Add(ref y, k);
        }
    }

    [MethodImpl(Compile.Inline)]
    private static void RequireLength(int expected, int length)
    {
        if (length != expected)
        {
            Refuse();
        }

        static void Refuse() => throw new ArgumentException("The rows differ in length.");
    }
}
