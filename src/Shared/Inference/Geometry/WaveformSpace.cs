using System.Numerics;
using System.Runtime.InteropServices;
using Wavemend.Inference.Jobs;
using Wavemend.Numerics.Algebra;
using Wavemend.Numerics.Devices;
using Wavemend.Waveforms.Models;
using Wavemend.Waveforms.Noise;

namespace Wavemend.Inference.Geometry;

/// <summary>A job's waveforms as whitened real vectors, in which noise is unit normal and length is signal-to-noise ratio.</summary>
internal sealed class WaveformSpace
{
    private readonly IWaveformGenerator generator;

    public WaveformSpace(TemplateFamily templates, Workbench bench)
    {
        generator = templates.Approximate;
        Bench = bench;
        Bins = templates.Grid.Bins;
        Parameters = new ParameterSpace(templates.Parameters);
        Whitening = new Whitening(templates.Grid, templates.NoiseDensities);
        Approximate = new Surface(Generate, Parameters, bench.Device);
    }

    public Workbench Bench { get; }

    public IComputeDevice Device => Bench.Device;

    /// <summary>The number of frequency bins of each channel.</summary>
    public int Bins { get; }

    public ParameterSpace Parameters { get; }

    public Whitening Whitening { get; }

    /// <summary>The approximate model. Every call returns a new array.</summary>
    public Surface Approximate { get; }

    private double[] Generate(double[] point)
    {
        Bench.Cancellation.ThrowIfCancellationRequested();
        if (!Array.TrueForAll(point, double.IsFinite))
        {
            throw new JobFailedException("A fit diverged. Check that the estimate is a best fit and that the approximate model is smooth there.");
        }

        var waveform = GC.AllocateUninitializedArray<double>(Whitening.Length);
        generator.Generate(Parameters.ForModel(point), MemoryMarshal.Cast<double, Complex>(waveform.AsSpan()));
        Whitening.WhitenInPlace(waveform);
        return double.IsFinite(waveform.NormSquared)
            ? waveform
            : throw new WaveformException($"The approximate model gave values that are not finite at ({string.Join(", ", point)}).");
    }
}
