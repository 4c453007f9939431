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
    private const int FineBins = 256;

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
        var strideBytes = (nint)stride * Unsafe.SizeOf<ComplexLanes<T>>();
        for (var t = 0; t < twiddles.Length; t += TButterfly.Radix - 1)
        {
            ref var factors = ref Unsafe.As<Complex, double>(ref twiddles[t]);
            for (var left = stride; left != 0; left--)
            {
                TButterfly.Apply<T>(new(ref x, strideBytes, ref factors));
                x = ref Unsafe.Add(ref x, 1);
            }

            x = ref Unsafe.AddByteOffset(ref x, (TButterfly.Radix - 1) * strideBytes);
        }
    }

    [MethodImpl(Compile.HotLoop)]
    private static void SumLanes(ReadOnlySpan<ComplexLanes<T>> run, ComplexLanes<T> factor, Span<Complex> bins)
    {
        run = run[..bins.Length];
        for (var i = 0; i < bins.Length; i++)
        {
            var terms = run[i] * factor;
            bins[i] = T.Sum(terms.Re, terms.Im);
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

    /// <summary>Bins that lie N/W apart read the same Y_l. Those are scattered in memory, so each run of them is fetched once.</summary>
    [MethodImpl(Compile.HotLoop)]
    private void Combine(ReadOnlySpan<ComplexLanes<T>> transformed, int firstBin, Span<Complex> bins, double scale)
    {
        using var scratch = new LaneSeries<T>(FineBins * T.Count);
        var (period, distinct) = (positions.Length, Math.Min(positions.Length, bins.Length));
        for (int done = 0, count; done < distinct; done += count)
        {
            var remainder = (firstBin + done) % period;
            count = Math.Min(FineBins, Math.Min(distinct - done, period - remainder));
            var run = scratch.Vectors[..count];
            Fetch(transformed, positions.AsSpan(remainder, count), run);
            for (var start = done; start < bins.Length; start += period)
            {
                var k = (int)(((long)firstBin + start) % Length);
                var factor = scale * (coarse[k / FineBins] * fine[k % FineBins]);
                SumLanes(run, factor, bins.Slice(start, Math.Min(count, bins.Length - start)));
            }
        }
    }

    /// <summary>The copy is a loop of its own, short enough for the processor to await many cache misses at once.</summary>
    [MethodImpl(Compile.HotLoop)]
    private void Fetch(ReadOnlySpan<ComplexLanes<T>> transformed, ReadOnlySpan<int> places, Span<ComplexLanes<T>> run)
    {
        run = run[..places.Length];
        for (var i = 0; i < places.Length; i++)
        {
            run[i] = transformed[places[i]];
        }

        var factors = fine.AsSpan(0, run.Length);
        for (var i = 0; i < factors.Length; i++)
        {
            run[i] *= factors[i];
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
