using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.InteropServices;
using Wavemend.Inference.Jobs;
using Wavemend.Inference.Priors;
using Wavemend.Waveforms.Models;

namespace Wavemend.Fixtures.WholePrior;

/// <summary>
/// A whitened waveform a·exp(iφ)·g(θ), whose parameters are the amplitude a, the phase φ if it has one, and the shape θ, in that order.
/// </summary>
/// <param name="Shape">g(θ), in a new array.</param>
internal sealed record SmallModel(FreeParameter[] Parameters, bool HasPhase, Func<double[], Complex[]> Shape)
{
    public int FirstOfShape => HasPhase ? 2 : 1;

    public Prior[] ShapePriors => [.. Parameters.Skip(FirstOfShape).Select(parameter => parameter.Prior)];

    public static FreeParameter Angle(string name, double low = 0) =>
        new(new ModelParameter(name, double.NegativeInfinity, double.PositiveInfinity, Math.Tau), new PeriodicPrior(low, low + Math.Tau));

    public static FreeParameter Bounded(string name, Prior prior, double validLow, double validHigh) =>
        new(new ModelParameter(name, validLow, validHigh), prior);

    /// <summary>The value this fraction of the way through a prior's range: in the logarithm, if the prior is log-uniform.</summary>
    public static double ValueAt(Prior prior, double place) => prior is LogUniformPrior
        ? prior.Low * Math.Pow(prior.High / prior.Low, place)
        : double.Lerp(prior.Low, prior.High, place);

    /// <summary>The inverse of <see cref="ValueAt"/>.</summary>
    public static double PlaceOf(Prior prior, double value) => prior is LogUniformPrior
        ? Math.Log(value / prior.Low) / Math.Log(prior.High / prior.Low)
        : (value - prior.Low) / (prior.High - prior.Low);

    /// <summary>The log of a prior's density per unit of <see cref="PlaceOf"/>, up to a constant.</summary>
    public static double LogPlaceDensity(Prior prior, double value) => prior switch
    {
        NormalPrior normal => -Math.Pow((value - normal.Mean) / normal.Sigma, 2) / 2,
        SinePrior => Math.Log(Math.Sin(value)),
        UniformPrior or LogUniformPrior => 0,
        _ => throw new NotSupportedException($"No density is written for {prior}."),
    };

    public static double Power(Complex[] values) => TensorPrimitives.SumOfSquares<double>(MemoryMarshal.Cast<Complex, double>(values));

    /// <summary>Σ a·conj(b).</summary>
    public static Complex Inner(Complex[] a, Complex[] b)
    {
        double real = 0, imaginary = 0;
        for (var k = 0; k < a.Length; k++)
        {
            real += a[k].Real * b[k].Real + a[k].Imaginary * b[k].Imaginary;
            imaginary += a[k].Imaginary * b[k].Real - a[k].Real * b[k].Imaginary;
        }

        return new(real, imaginary);
    }

    public Complex[] Waveform(double[] point)
    {
        var waveform = Shape(point[FirstOfShape..]);
        var factor = Complex.FromPolarCoordinates(point[0], HasPhase ? point[1] : 0);
        for (var k = 0; k < waveform.Length; k++)
        {
            waveform[k] *= factor;
        }

        return waveform;
    }

    /// <summary>The part of an inner product that the best phase makes real.</summary>
    public double Aligned(Complex inner) => HasPhase ? inner.Magnitude : inner.Real;

    /// <summary>The best amplitude and phase for one g(θ), and the log-likelihood there over that of noise alone.</summary>
    public (double Amplitude, double Phase, double LogLikelihood) Fit(Complex[] data, Complex[] shape)
    {
        var inner = Inner(data, shape);
        var power = Power(shape);
        var amplitude = Math.Clamp(Aligned(inner) / power, Parameters[0].Prior.Low, Parameters[0].Prior.High);
        return (amplitude, inner.Phase, amplitude * (Aligned(inner) - amplitude * power / 2));
    }

    /// <summary>The whole point, with the phase wrapped into its prior.</summary>
    public double[] Point(double amplitude, double phase, double[] shape)
    {
        var low = Parameters[1].Prior.Low;
        return HasPhase ? [amplitude, phase - Math.Tau * Math.Floor((phase - low) / Math.Tau), .. shape] : [amplitude, .. shape];
    }
}
