using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Wavemend.Numerics.Vectors;

namespace Wavemend.Numerics.Fourier;

/// <summary>A fast Fourier transform of one length, which returns any band of its bins. Thread-safe.</summary>
/// <remarks>
/// With W lanes, lane l holds the samples j ≡ l (mod W). All lanes go through the same transform of length N/W, in place and with
/// no shuffles, and leave Y_l. Only the bins that are asked for are then put together: X_k = Σ_l e^(−2πi lk/N) Y_l[k mod N/W].
/// Each pass splits a block into smaller ones by the remainder of their bins, so that a block has one set of twiddle factors.
/// </remarks>
internal sealed class Fft<T>
    where T : unmanaged, ILanes<T>
{
    /// <summary>A block of at most this size stays in the first-level cache through all its passes.</summary>
    private const int CachedBytes = 16 * 1024;

    /// <summary>e^(−2πi lk/N) is the product of a coarse and a fine table's entries, which split k at this number.</summary>
    private const int FineBins = 128;

    private static readonly PlanCache<Fft<T>> Plans = new(length => new(length));

    private readonly List<Pass> passes = [];
    private readonly int[] positions;
    private readonly ComplexLanes<T>[] coarse;
    private readonly ComplexLanes<T>[] fine;

    private Fft(int length)
    {
        if (!FftLength.IsSupported(length))
        {
            throw new ArgumentOutOfRangeException(nameof(length), length, "Not a length of a fast transform.");
        }

        Length = length;
        int[] remainders = [0];
        foreach (var radix in FftLength.Radices(length / T.Count))
        {
            passes.Add(new(radix, length / T.Count / remainders.Length / radix, Twiddles(remainders, radix)));
            remainders = Split(remainders, radix);
        }

        positions = new int[remainders.Length];
        for (var position = 0; position < positions.Length; position++)
        {
            positions[remainders[position]] = position;
        }

        coarse = LaneFactors(length / FineBins + 1, FineBins);
        fine = LaneFactors(FineBins, 1);
    }

    public int Length { get; }

    /// <param name="length">One that <see cref="FftLength"/> supports.</param>
    public static Fft<T> Of(int length) => Plans.For(length);

    /// <summary>bins[i] = scale · Σⱼ xⱼ e^(−2πi jk/N), with k = firstBin + i. The series is overwritten.</summary>
    public void Forward(LaneSeries<T> series, int firstBin, Span<Complex> bins, double scale = 1)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(series.Length, Length);
        Transform(series.Vectors, 0, 0);
        Combine(series.Vectors, firstBin % Length, bins, scale);
    }

    [MethodImpl(Compile.HotLoop)]
    private static void Run<TButterfly>(Span<ComplexLanes<T>> blocks, int stride, Span<Complex> twiddles)
        where TButterfly : IButterfly
    {
        ref var x = ref MemoryMarshal.GetReference(blocks);
        for (var t = 0; t < twiddles.Length; t += TButterfly.Radix - 1)
        {
            ref var twiddle = ref twiddles[t];
            for (var left = stride; left > 0; left--)
            {
                TButterfly.Apply(ref x, stride, ref twiddle);
                x = ref Unsafe.Add(ref x, 1);
            }

            x = ref Unsafe.Add(ref x, (TButterfly.Radix - 1) * (nint)stride);
        }
    }

    /// <summary>Each block holds the bins of one remainder, modulo the number of blocks. These are the remainders after a pass.</summary>
    private static int[] Split(int[] remainders, int radix)
    {
        var split = new int[remainders.Length * radix];
        for (var i = 0; i < split.Length; i++)
        {
            split[i] = remainders[i / radix] + i % radix * remainders.Length;
        }

        return split;
    }

    private static Complex[] Twiddles(int[] remainders, int radix)
    {
        var twiddles = new Complex[remainders.Length * (radix - 1)];
        for (var i = 0; i < twiddles.Length; i++)
        {
            twiddles[i] = Dft.Root(remainders[i / (radix - 1)] * (1L + i % (radix - 1)), remainders.Length * radix);
        }

        return twiddles;
    }

    /// <summary>e^(−2πi lk/N) in lane l, for k = 0, step, 2·step and so on.</summary>
    private ComplexLanes<T>[] LaneFactors(int count, int step)
    {
        using var factors = new LaneSeries<T>(count * T.Count);
        for (var i = 0; i < factors.Length; i++)
        {
            factors[i] = Dft.Root((long)(i % T.Count) * (i / T.Count) * step, Length);
        }

        return factors.Vectors.ToArray();
    }

    /// <summary>Depth first, so that each block is finished while it is in a cache.</summary>
    private void Transform(Span<ComplexLanes<T>> block, int level, int index)
    {
        if (block.Length <= CachedBytes / Unsafe.SizeOf<ComplexLanes<T>>())
        {
            for (var count = 1; level < passes.Count; count *= passes[level++].Radix)
            {
                passes[level].Apply(block, index * count, count);
            }

            return;
        }

        var pass = passes[level];
        pass.Apply(block, index, 1);
        for (var part = 0; part < pass.Radix; part++)
        {
            Transform(block.Slice(part * pass.Stride, pass.Stride), level + 1, index * pass.Radix + part);
        }
    }

    [MethodImpl(Compile.HotLoop)]
    private void Combine(ReadOnlySpan<ComplexLanes<T>> transformed, int k, Span<Complex> bins, double scale)
    {
        while (!bins.IsEmpty)
        {
            var run = positions.AsSpan(k % positions.Length);
            run = run[..Math.Min(Math.Min(run.Length, bins.Length), FineBins - k % FineBins)];
            var factor = scale * coarse[k / FineBins];
            var fineFactors = fine.AsSpan(k % FineBins, run.Length);
            var target = bins[..run.Length];
            for (var i = 0; i < run.Length; i++)
            {
                var terms = transformed[run[i]] * (factor * fineFactors[i]);
                target[i] = new(T.Sum(terms.Re), T.Sum(terms.Im));
            }

            bins = bins[run.Length..];
            k = (k + run.Length) % Length;
        }
    }

    /// <param name="Stride">The length of the blocks that the pass leaves.</param>
    /// <param name="Twiddles">Radix − 1 factors for each block that it takes.</param>
    private sealed record Pass(int Radix, int Stride, Complex[] Twiddles)
    {
        public void Apply(Span<ComplexLanes<T>> blocks, int firstBlock, int count)
        {
            var twiddles = Twiddles.AsSpan(firstBlock * (Radix - 1), count * (Radix - 1));
            switch (Radix)
            {
                case 2:
                    Run<Radix2>(blocks, Stride, twiddles);
                    break;
                case 3:
                    Run<Radix3>(blocks, Stride, twiddles);
                    break;
                case 4:
                    Run<Radix4>(blocks, Stride, twiddles);
                    break;
                default:
                    Run<Radix5>(blocks, Stride, twiddles);
                    break;
            }
        }
    }
}
