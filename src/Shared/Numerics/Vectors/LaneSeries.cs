using System.Buffers;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Wavemend.Numerics.Vectors;

/// <summary>A complex series in pooled memory, with consecutive samples in consecutive lanes. It starts with arbitrary content.</summary>
internal readonly ref struct LaneSeries<T>
    where T : unmanaged, ILanes<T>
{
    private const int CacheLineDoubles = 8;

    private readonly double[] rented;
    private readonly Span<double> numbers;

    /// <param name="length">The number of samples, which is rounded up to fill the last vector.</param>
    public unsafe LaneSeries(int length)
    {
        var doubles = checked(2 * ((length + T.Count - 1) / T.Count * T.Count));
        rented = ArrayPool<double>.Shared.Rent(doubles + CacheLineDoubles);

        // A vector that straddles two cache lines costs two accesses. Should the collector move the array, only speed is lost.
        var pastLine = (int)((nuint)Unsafe.AsPointer(ref rented[0]) / sizeof(double) % CacheLineDoubles);
        numbers = rented.AsSpan(CacheLineDoubles - pastLine, doubles);
    }

    public int Length => numbers.Length / 2;

    public Span<ComplexLanes<T>> Vectors
    {
        [MethodImpl(Compile.Inline)]
        get => MemoryMarshal.Cast<double, ComplexLanes<T>>(numbers);
    }

    public Complex this[int sample]
    {
        [MethodImpl(Compile.Inline)]
        get => new(numbers[RealPart(sample)], numbers[RealPart(sample) + T.Count]);

        [MethodImpl(Compile.Inline)]
        set => (numbers[RealPart(sample)], numbers[RealPart(sample) + T.Count]) = (value.Real, value.Imaginary);
    }

    /// <summary>Sets this sample and all later ones to zero.</summary>
    public void ClearFrom(int sample)
    {
        for (; sample % T.Count != 0; sample++)
        {
            this[sample] = Complex.Zero;
        }

        numbers[(2 * sample)..].Clear();
    }

    /// <summary>Puts back what the vector that holds this sample had in the lanes before it.</summary>
    public void RestoreBefore(int sample, in ComplexLanes<T> earlier)
    {
        var parts = MemoryMarshal.Cast<ComplexLanes<T>, double>(new ReadOnlySpan<ComplexLanes<T>>(in earlier));
        var lanes = sample % T.Count;
        parts[..lanes].CopyTo(numbers[RealPart(sample - lanes)..]);
        parts.Slice(T.Count, lanes).CopyTo(numbers[(RealPart(sample - lanes) + T.Count)..]);
    }

    public void Dispose() => ArrayPool<double>.Shared.Return(rented);

    [MethodImpl(Compile.Inline)]
    private static int RealPart(int sample) => sample + (sample & -T.Count);
}
