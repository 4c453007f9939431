using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.InteropServices;
using Wavemend.Inference.Jobs;
using Wavemend.Runtime.Planning;
using Wavemend.Waveforms.Models;
using Wavemend.Waveforms.Signals;

namespace Wavemend.Runtime.Calls;

/// <summary>The accurate model as one job calls it.</summary>
/// <param name="Sha256">From <see cref="BoundModel.Sha256"/>.</param>
internal sealed record AccurateModel(IWaveformGenerator Generator, string Sha256, int SpectrumLength)
{
    public static AccurateModel Of(BoundModel bound, SignalLayout layout) =>
        new(bound.For(layout), bound.Sha256(layout), layout.SpectrumLength);

    public static AccurateModel Of(AssembledJob job) => Of(job.Plan.Models.Accurate, job.Layout) with { Generator = job.Accurate };

    /// <summary>The call with its spectrum, or with the reason why the model gave none.</summary>
    public AccurateCall Call(AccurateCall asked, CancellationToken cancellation)
    {
        var spectrum = new Complex[SpectrumLength];
        try
        {
            Generator.Generate(asked.Point, spectrum);
        }
        catch (WaveformException fault)
        {
            // The signal that stops us may have ended the model's process too. That says nothing about the point.
            cancellation.ThrowIfCancellationRequested();
            return asked with { Failure = fault.Message };
        }

        return TensorPrimitives.IsFiniteAll<double>(MemoryMarshal.Cast<Complex, double>(spectrum))
            ? asked with { Spectrum = spectrum }
            : asked with { Failure = "The accurate model returned values that are not finite." };
    }
}
