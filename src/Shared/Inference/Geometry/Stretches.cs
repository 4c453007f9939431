using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.InteropServices;
using Wavemend.Numerics.Algebra;
using Wavemend.Numerics.Fourier;

namespace Wavemend.Inference.Geometry;

/// <summary>Puts whitened waveforms in order of frequency or of time, and cuts them into stretches of equal power.</summary>
/// <remarks>In both orders the channels alternate, so a stretch is one run of (re, im) pairs. Neither changes a dot product.</remarks>
internal static class Stretches
{
    public static double[] InFrequency(double[] waveform, int bins)
    {
        var ordered = GC.AllocateUninitializedArray<double>(waveform.Length);
        var source = MemoryMarshal.Cast<double, Complex>(waveform.AsSpan());
        for (int c = 0, channels = source.Length / bins; c < channels; c++)
        {
            Interleave(source.Slice(c * bins, bins), c, channels, ordered);
        }

        return ordered;
    }

    /// <summary>A unitary inverse Fourier transform of each channel's band.</summary>
    /// <param name="samples">At least <paramref name="bins"/>. More can be faster, but makes the noise of neighbours correlate.</param>
    public static double[] InTime(double[] waveform, int bins, int samples)
    {
        var source = MemoryMarshal.Cast<double, Complex>(waveform.AsSpan());
        var channels = source.Length / bins;
        var (ordered, channel) = (new double[2 * channels * samples], new Complex[samples]);
        for (var c = 0; c < channels; c++)
        {
            channel.AsSpan(bins).Clear();
            source.Slice(c * bins, bins).CopyTo(channel);
            Dft.Inverse(channel);
            Interleave(channel, c, channels, ordered);
        }

        TensorPrimitives.Multiply(ordered, 1 / Math.Sqrt(samples), ordered);
        return ordered;
    }

    /// <summary>
    /// At most <paramref name="count"/> consecutive stretches of equal power. They are fewer if one sample holds several shares.
    /// </summary>
    public static Range[] OfEqualPower(double[] ordered, int count)
    {
        var (share, sum) = (ordered.NormSquared / count, 0.0);
        List<int> edges = [0];
        for (int end = 2, filled = 0; end < ordered.Length; end += 2)
        {
            sum += ordered[end - 2] * ordered[end - 2] + ordered[end - 1] * ordered[end - 1];
            if (Math.Min((int)(sum / share), count - 1) is var reached && reached > filled)
            {
                edges.Add(end);
                filled = reached;
            }
        }

        return [.. edges.Zip(edges.Skip(1).Append(ordered.Length), (start, end) => start..end)];
    }

    /// <summary>Σ a*·b over a stretch.</summary>
    public static Complex Overlap(double[] a, double[] b, Range stretch)
    {
        var (start, length) = stretch.GetOffsetAndLength(a.Length);
        double real = 0, imaginary = 0;
        for (var i = start; i < start + length; i += 2)
        {
            real += a[i] * b[i] + a[i + 1] * b[i + 1];
            imaginary += a[i] * b[i + 1] - a[i + 1] * b[i];
        }

        return new Complex(real, imaginary);
    }

    public static double Power(double[] ordered, Range stretch) => Overlap(ordered, ordered, stretch).Real;

    private static void Interleave(ReadOnlySpan<Complex> channel, int place, int channels, Span<double> ordered)
    {
        var target = MemoryMarshal.Cast<double, Complex>(ordered);
        for (var j = 0; j < channel.Length; j++)
        {
            target[j * channels + place] = channel[j];
        }
    }
}
