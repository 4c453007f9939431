using System.Numerics;
using System.Runtime.CompilerServices;
using Wavemend.Numerics.Vectors;

namespace Wavemend.Numerics.Fourier;

/// <summary>A Fourier transform of any length, as a convolution of a fast length. Thread-safe.</summary>
/// <remarks>With the chirp c_j = e^(−πi j²/N), X_k = c_k Σⱼ (xⱼ cⱼ) c*_(k−j) (Bluestein 1970).</remarks>
internal sealed class Bluestein<T>
    where T : unmanaged, ILanes<T>
{
    private static readonly PlanCache<Bluestein<T>> Plans = new(length => new(length));

    private readonly Fft<T> fft;
    private readonly Complex[] chirp;
    private readonly Complex[] kernelSpectrum;

    private Bluestein(int length)
    {
        fft = Fft<T>.Of(FftLength.AtLeast(checked(2 * length - 1)));
        chirp = new Complex[length];
        kernelSpectrum = new Complex[fft.Length];
        using var kernel = new LaneSeries<T>(fft.Length);
        kernel.ClearFrom(0);
        for (var j = 0; j < length; j++)
        {
            chirp[j] = Dft.Root((long)j * j, 2L * length);
            kernel[j] = kernel[(fft.Length - j) % fft.Length] = Complex.Conjugate(chirp[j]);
        }

        fft.Forward(kernel, 0, kernelSpectrum, 1.0 / fft.Length);
    }

    public static Bluestein<T> Of(int length) => Plans.For(length);

    [MethodImpl(Compile.HotLoop)]
    public void Forward(Span<Complex> values)
    {
        using var series = new LaneSeries<T>(fft.Length);
        for (var j = 0; j < chirp.Length; j++)
        {
            series[j] = values[j] * chirp[j];
        }

        series.ClearFrom(chirp.Length);
        var spectrum = GC.AllocateUninitializedArray<Complex>(fft.Length);
        fft.Forward(series, 0, spectrum);

        // The inverse transform is the conjugate of the forward transform of the conjugate.
        for (var k = 0; k < spectrum.Length; k++)
        {
            series[k] = Complex.Conjugate(spectrum[k] * kernelSpectrum[k]);
        }

        fft.Forward(series, 0, values);
        for (var k = 0; k < chirp.Length; k++)
        {
            values[k] = Complex.Conjugate(values[k]) * chirp[k];
        }
    }
}
