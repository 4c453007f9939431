using System.Buffers;
using System.Numerics;
using Wavemend.Numerics.Fourier;

namespace Wavemend.Waveforms.Signals;

/// <summary>
/// Applies a time series' taper to a spectrum without going through its samples, of which there may be far more than bins.
/// </summary>
/// <remarks>
/// With W the taper's transform over N samples, y_k = Σₘ (W_(k−m)·xₘ + W_(k+m)·xₘ*)/N. Both sums are convolutions. Thread-safe.
/// </remarks>
internal sealed class TaperedBins
{
    private readonly Complex[] direct, mirrored;

    /// <param name="given">The bins x. All others count as 0.</param>
    /// <param name="wanted">The bins y.</param>
    public TaperedBins(TimeSampling sampling, FrequencyGrid given, FrequencyGrid wanted)
    {
        var (count, step) = (sampling.SampleCount(wanted), sampling.StepSeconds);
        Complex[] window = [.. Enumerable.Range(0, count).Select(j => (Complex)sampling.Taper(j * step, (count - 1) * step))];
        Dft.Forward(window);
        var length = FftLength.AtLeast(given.Bins + wanted.Bins);
        Complex[] Kernel(Func<int, int> binAt)
        {
            Complex[] kernel = [.. Enumerable.Range(0, length).Select(n => window[(binAt(n) % count + count) % count] / count / length)];
            Dft.Forward(kernel);
            return kernel;
        }

        direct = Kernel(n => wanted.FirstBin - given.FirstBin + (n < wanted.Bins ? n : n - length));
        mirrored = Kernel(n => wanted.FirstBin + given.FirstBin + n);
    }

    public void Apply(ReadOnlySpan<Complex> given, Span<Complex> wanted)
    {
        var rented = ArrayPool<Complex>.Shared.Rent(direct.Length);
        var values = rented.AsSpan(0, direct.Length);
        given.CopyTo(values);
        values[given.Length..].Clear();
        Dft.Forward(values);
        for (var i = 0; i < values.Length; i++)
        {
            values[i] = values[i] * direct[i] + Complex.Conjugate(values[i]) * mirrored[i];
        }

        Dft.Inverse(values);
        values[..wanted.Length].CopyTo(wanted);
        ArrayPool<Complex>.Shared.Return(rented);
    }
}
