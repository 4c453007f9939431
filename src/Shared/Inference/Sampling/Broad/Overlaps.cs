using System.Numerics;
using System.Runtime.InteropServices;
using Wavemend.Numerics.Fourier;
using Wavemend.Waveforms.Noise;

namespace Wavemend.Inference.Sampling.Broad;

/// <summary>A local maximum of |z| over the delay.</summary>
/// <param name="Step">Of the parameter that delays.</param>
/// <param name="Overlap">z there.</param>
/// <param name="Drift">The slope of z's phase, for each unit of the step.</param>
/// <param name="Sharpness">−|z|″/|z|.</param>
internal readonly record struct OverlapPeak(double Step, Complex Overlap, double Drift, double Sharpness);

/// <summary>The complex matched filter z(δ) = Σ h(δ)*·x of a waveform that a parameter's step δ delays.</summary>
internal sealed class Overlaps
{
    /// <summary>Between two of the first samples |z|² can rise by this share, for a signal that fills the band.</summary>
    private const double Straddle = 0.25;

    /// <summary>A maximum whose |z|²/|h|² is this far below the highest holds under e⁻¹² of the mass.</summary>
    private const double Depth = 24;

    /// <summary>Only noise has more maxima that high.</summary>
    private const int MostPeaks = 6;

    private const int NewtonSteps = 3;

    private readonly WhitenedLayout layout;
    private readonly Complex[] products;

    public Overlaps(WhitenedLayout layout, double[] waveform, double[] target)
    {
        (this.layout, products) = (layout, new Complex[layout.Bins]);
        ReadOnlySpan<Complex> h = MemoryMarshal.Cast<double, Complex>(waveform), x = MemoryMarshal.Cast<double, Complex>(target);
        for (var start = 0; start < h.Length; start += products.Length)
        {
            for (var k = 0; k < products.Length; k++)
            {
                products[k] += Complex.Conjugate(h[start + k]) * x[start + k];
            }
        }
    }

    /// <summary>The maxima that matter, for steps from low to high. An end counts as one if |z| rises towards it.</summary>
    /// <param name="power">|h|².</param>
    public List<OverlapPeak> Peaks(Turning? time, double low, double high, double power)
    {
        if (time is null)
        {
            return [new(0, products.Aggregate(Complex.Add), 0, 0)];
        }

        var samples = new Complex[FftLength.AtLeast(2 * products.Length)];
        products.CopyTo(samples, 0);
        Dft.Forward(samples);
        var spacing = Math.Tau * layout.DurationSeconds / (samples.Length * time.RatePerHz);
        var (first, last) =
            ((long)Math.Round(Math.Min(low / spacing, high / spacing)), (long)Math.Round(Math.Max(low / spacing, high / spacing)));
        double Height(long n) => n >= first && n <= last && samples[(n % samples.Length + samples.Length) % samples.Length] is var z
            ? z.Real * z.Real + z.Imaginary * z.Imaginary
            : -1;
        var tops = new List<long>();
        for (var n = first; n <= last; n++)
        {
            if (Height(n) is var height && height >= Height(n - 1) && height > Height(n + 1))
            {
                tops.Add(n);
            }
        }

        var least = (1 - Straddle) * tops.Max(Height) - Depth * power;
        return [.. tops.Where(n => Height(n) >= least).OrderByDescending(Height).Take(MostPeaks).Select(n =>
            Climb(time, n * spacing, Math.Max(low, n * spacing - Math.Abs(spacing)), Math.Min(high, n * spacing + Math.Abs(spacing))))];
    }

    private OverlapPeak Climb(Turning time, double step, double low, double high)
    {
        for (var round = 1; ; round++)
        {
            step = Math.Clamp(step, low, high);
            var (z, slope, bend) = At(time, step);
            var (logSlope, relativeBend) = (slope / z, bend / z);
            var sharpness = -relativeBend.Real - logSlope.Imaginary * logSlope.Imaginary;
            if (round == NewtonSteps || !(sharpness > 0))
            {
                return new(step, z, logSlope.Imaginary, sharpness);
            }

            step += logSlope.Real / sharpness;
        }
    }

    /// <summary>z and its first two derivatives.</summary>
    private (Complex Value, Complex Slope, Complex Bend) At(Turning time, double step)
    {
        var (rate, ratePerBin) = (time.Rate + time.RatePerHz * layout.FirstHz, time.RatePerHz / layout.DurationSeconds);
        var (phasor, turn) = (Complex.FromPolarCoordinates(1, -rate * step), Complex.FromPolarCoordinates(1, -ratePerBin * step));
        Complex value = 0, first = 0, second = 0;
        foreach (var product in products)
        {
            var term = product * phasor;
            (value, first, second) = (value + term, first + rate * term, second + rate * rate * term);
            (phasor, rate) = (phasor * turn, rate + ratePerBin);
        }

        return (value, -Complex.ImaginaryOne * first, -second);
    }
}
