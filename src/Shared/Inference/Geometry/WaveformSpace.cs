using System.Numerics;
using System.Runtime.InteropServices;
using Wavemend.Inference.Jobs;
using Wavemend.Numerics.Devices;
using Wavemend.Numerics.Vectors;
using Wavemend.Waveforms.Models;
using Wavemend.Waveforms.Noise;

namespace Wavemend.Inference.Geometry;

/// <summary>A job's waveforms as whitened real vectors, in which noise is unit normal and length is signal-to-noise ratio.</summary>
internal sealed class WaveformSpace
{
    private readonly IWaveformGenerator generator;
    private readonly int bins;

    public WaveformSpace(TemplateFamily templates, Workbench bench)
    {
        generator = templates.Approximate;
        Bench = bench;
        bins = templates.Whitening.Layout.Bins;
        Parameters = new ParameterSpace(templates.Parameters);
        Whitening = templates.Whitening;
        Approximate = new Surface(Whitening.Length, Generate, Parameters, bench.Device);
    }

    public Workbench Bench { get; }

    public IComputeDevice Device => Bench.Device;

    public ParameterSpace Parameters { get; }

    public IWhitening Whitening { get; }

    /// <summary>The approximate model, or whatever is to be sampled in its place.</summary>
    public Surface Approximate { get; init; }

    /// <summary>The approximate model before whitening.</summary>
    public Complex[] Spectrum(double[] point)
    {
        var spectrum = new Complex[Whitening.SpectrumLength];
        generator.Generate(Parameters.ForModel(point), spectrum);
        return spectrum;
    }

    /// <summary>A whitened vector in order of frequency, ready to be cut into <see cref="Stretches"/>.</summary>
    public double[] InFrequency(double[] vector) => Stretches.InFrequency(vector, bins);

    /// <summary>The same in order of time. The noise of its samples is independent.</summary>
    public double[] InTime(double[] vector) => Stretches.InTime(vector, bins, bins);

    /// <summary>The same on a finer grid that is faster to reach, for vectors without noise.</summary>
    public double[] InFineTime(double[] vector) => Stretches.InTime(vector, bins, (int)BitOperations.RoundUpToPowerOf2((uint)bins));

    private double[] Generate(double[] point, Span<double> waveform)
    {
        Bench.Cancellation.ThrowIfCancellationRequested();
        if (!Array.TrueForAll(point, double.IsFinite))
        {
            throw new JobFailedException(
                "A fit diverged. Check that the estimate is a best fit and that the approximate model is smooth there.");
        }

        generator.Generate(Parameters.ForModel(point), MemoryMarshal.Cast<double, Complex>(waveform)[..Whitening.SpectrumLength]);
        Whitening.WhitenInPlace(waveform);
        if (!double.IsFinite(RowKernels.Dot(waveform, waveform)))
        {
            throw new WaveformException($"The approximate model gave values that are not finite at ({string.Join(", ", point)}).");
        }

        return [];
    }
}
