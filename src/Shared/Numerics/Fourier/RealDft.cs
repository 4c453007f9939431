using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Wavemend.Numerics.Vectors;

namespace Wavemend.Numerics.Fourier;

/// <summary>The Fourier transform of real samples as a rotation: it keeps every dot product. In place, and thread-safe.</summary>
/// <remarks>
/// Bin k becomes the pair √(2/N)·X_k. Bins 0 and N/2 are real, and share the first pair as X/√N. An even length costs one complex
/// transform of half that length, whose real and imaginary parts are the even and the odd samples.
/// </remarks>
internal sealed class RealDft(int length)
{
    private readonly Complex[] twiddles = length % 2 == 0 ? [.. Enumerable.Range(0, length / 4 + 1).Select(k => Dft.Root(k, length))] : [];

    /// <summary>The size of the array that both directions take. An odd number of samples has one idle place after them.</summary>
    public int Places => length + length % 2;

    /// <summary>The shortest length of at least <paramref name="least"/> whose transform is fast. It is a few percent longer.</summary>
    public static int FastLength(int least)
    {
        var half = (least + 1) / 2;
        while (!FftLength.IsSupported(half))
        {
            half = (half / 8 + 1) * 8;
        }

        return 2 * half;
    }

    public void Forward(Span<double> values)
    {
        var pairs = MemoryMarshal.Cast<double, Complex>(values[..Places]);
        if (length % 2 == 1)
        {
            ForwardOdd(values, pairs);
            return;
        }

        Dft.Forward(pairs);
        pairs[0] = new Complex(pairs[0].Real + pairs[0].Imaginary, pairs[0].Real - pairs[0].Imaginary) / Math.Sqrt(length);
        Untangle(pairs);
    }

    public void Inverse(Span<double> values)
    {
        var pairs = MemoryMarshal.Cast<double, Complex>(values[..Places]);
        if (length % 2 == 1)
        {
            InverseOdd(pairs, values);
            return;
        }

        pairs[0] = new Complex(pairs[0].Real + pairs[0].Imaginary, pairs[0].Real - pairs[0].Imaginary) / Math.Sqrt(length);
        TangleReversed(pairs);
        Dft.Forward(pairs);
    }

    [MethodImpl(Compile.HotLoop)]
    private void Untangle(Span<Complex> pairs)
    {
        var scale = Math.Sqrt(0.5 / length);
        for (var k = 1; 2 * k <= pairs.Length; k++)
        {
            var mirrored = Complex.Conjugate(pairs[^k]);
            var even = (pairs[k] + mirrored) * scale;
            var turned = (pairs[k] - mirrored) * scale * twiddles[k];
            var odd = new Complex(turned.Imaginary, -turned.Real);
            pairs[k] = even + odd;
            pairs[^k] = Complex.Conjugate(even - odd);
        }
    }

    /// <summary>Undoes <see cref="Untangle"/> and reverses the bins, which makes the next forward transform an inverse one.</summary>
    [MethodImpl(Compile.HotLoop)]
    private void TangleReversed(Span<Complex> pairs)
    {
        var scale = Math.Sqrt(0.5 / length);
        for (var k = 1; 2 * k <= pairs.Length; k++)
        {
            var mirrored = Complex.Conjugate(pairs[^k]);
            var even = (pairs[k] + mirrored) * scale;
            var turned = (pairs[k] - mirrored) * scale * Complex.Conjugate(twiddles[k]);
            var odd = new Complex(-turned.Imaginary, turned.Real);
            pairs[^k] = even + odd;
            pairs[k] = Complex.Conjugate(even - odd);
        }
    }

    private void ForwardOdd(ReadOnlySpan<double> samples, Span<Complex> pairs)
    {
        var whole = new Complex[length];
        for (var j = 0; j < length; j++)
        {
            whole[j] = samples[j] * Math.Sqrt(2.0 / length);
        }

        Dft.Forward(whole);
        whole[0] = whole[0].Real / Math.Sqrt(2);
        whole.AsSpan(0, pairs.Length).CopyTo(pairs);
    }

    private void InverseOdd(ReadOnlySpan<Complex> pairs, Span<double> samples)
    {
        var whole = new Complex[length];
        pairs.CopyTo(whole);
        whole[0] = whole[0].Real / Math.Sqrt(2);
        Dft.Inverse(whole);
        samples[length] = 0;
        for (var j = 0; j < length; j++)
        {
            samples[j] = whole[j].Real * Math.Sqrt(2.0 / length);
        }
    }
}
