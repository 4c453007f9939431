using System.Numerics;
using System.Runtime.InteropServices;
using Wavemend.Fixtures;
using Wavemend.Inference.Corrections;
using Wavemend.Inference.Geometry;
using Wavemend.Inference.Jobs;
using Wavemend.Inference.Priors;
using Wavemend.Inference.Sampling;
using Wavemend.Waveforms.Models;
using Wavemend.Waveforms.Noise;
using Wavemend.Waveforms.Signals;

namespace Wavemend.Science.Tests.Inference;

/// <summary>Models whose whitened waveform is written down directly, so that their posteriors have closed forms.</summary>
internal static class Toy
{
    public static FreeParameter Flat(string name, double low, double high) =>
        new(new ModelParameter(name, low, high), new UniformPrior(low, high));

    public static WaveformSpace Space(Func<double[], double[]> waveform, params FreeParameter[] parameters) =>
        new(Templates(waveform, parameters), Fixtures.Trial.Bench());

    /// <summary>A job with this model on both sides, whose data are its waveform at the truth.</summary>
    public static Trial Trial(Func<double[], double[]> waveform, double[] truth, params FreeParameter[] parameters)
    {
        Complex[] Spectrum(double[] point) => MemoryMarshal.Cast<double, Complex>(waveform(point)).ToArray();
        return new(new(Templates(waveform, parameters), waveform(truth), truth, new()), Spectrum, truth);
    }

    /// <summary>One channel in unit noise. A call outside the valid range fails the test.</summary>
    private static TemplateFamily Templates(Func<double[], double[]> waveform, FreeParameter[] parameters)
    {
        var bins = waveform([.. parameters.Select(p => p.Prior.Quantile(0.5))]).Length / 2;
        var generator = new FunctionGenerator(point =>
        {
            Assert.All(parameters.Zip(point), pair => Assert.InRange(pair.Second, pair.First.Valid.Low, pair.First.Valid.High));
            return MemoryMarshal.Cast<double, Complex>(waveform(point)).ToArray();
        });
        var grid = new FrequencyGrid(4, 1, bins);
        return new(parameters, generator, grid, new StationaryWhitening(grid, [.. Enumerable.Repeat(1.0, bins)]));
    }

    /// <param name="start">Null starts at the origin.</param>
    public static Posterior PosteriorOf(WaveformSpace space, double[] data, ICorrection correction = null, double[] start = null)
    {
        var model = new CorrectedModel(space, correction ?? new NoCorrection());
        var peak = Peak.Find(model, data, start ?? new double[space.Parameters.Dimension], nearby: null);
        return new Posterior(model, data, peak, Posterior.NoiseCorrected(0));
    }

    /// <summary>A chirp of 256 bins with |h| = 100. It arrives at p₀ of the duration, lasts p₁ of it, and has the phase p₂.</summary>
    public static double[] Chirp(double[] p) => [..
        from k in Enumerable.Range(0, 256)
        let value = Complex.FromPolarCoordinates(100.0 / 16, p[2] - 2 * Math.PI * (p[0] * k + p[1] * k * k / 512))
        from part in new[] { value.Real, value.Imaginary }
        select part];

    public static WaveformSpace ChirpSpace() => Space(
        Chirp,
        Flat("arrival", 0, 1),
        Flat("length", 0, 1),
        new(new ModelParameter("phase", double.NegativeInfinity, double.PositiveInfinity, Math.Tau), new PeriodicPrior(0, Math.Tau)));
}
