using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.InteropServices;
using Wavemend.Inference.Jobs;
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
        Approximate = new Surface(Whitening.Length, Generate, Parameters, bench.Device);
    }

    public Workbench Bench { get; }

    public IComputeDevice Device => Bench.Device;

    /// <summary>The number of frequency bins of each channel.</summary>
    public int Bins { get; }

    public ParameterSpace Parameters { get; }

    public Whitening Whitening { get; }

    /// <summary>The approximate model.</summary>
    public Surface Approximate { get; }

    private void Generate(double[] point, Span<double> waveform)
    {
        Bench.Cancellation.ThrowIfCancellationRequested();
        if (!Array.TrueForAll(point, double.IsFinite))
        {
            throw new JobFailedException(
                "A fit diverged. Check that the estimate is a best fit and that the approximate model is smooth there.");
        }

        generator.Generate(Parameters.ForModel(point), MemoryMarshal.Cast<double, Complex>(waveform));
        Whitening.WhitenInPlace(waveform);
        if (!double.IsFinite(TensorPrimitives.SumOfSquares<double>(waveform)))
        {
            throw new WaveformException($"The approximate model gave values that are not finite at ({string.Join(", ", point)}).");
        }
    }
}
