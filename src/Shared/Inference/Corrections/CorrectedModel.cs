using System.Numerics;
using Wavemend.Inference.Geometry;
using Wavemend.Numerics.Algebra;

namespace Wavemend.Inference.Corrections;

/// <summary>The approximate model with a correction applied. Each waveform costs one approximate call.</summary>
internal sealed record CorrectedModel(WaveformSpace Space, ICorrection Correction)
{
    public Surface Surface => Space.Approximate with { Write = (point, waveform) => Predict(point, waveform) };

    /// <summary>The whitened waveform, and half its expected squared error.</summary>
    public (double[] Waveform, double Variance) Predict(double[] point)
    {
        var waveform = GC.AllocateUninitializedArray<double>(Space.Approximate.Length);
        return (waveform, Predict(point, waveform));
    }

    /// <summary>The waveform before whitening. Where gaps hide it, it is the twin's alone.</summary>
    public Complex[] Spectrum(double[] point)
    {
        var twin = Space.Spectrum(Correction.Twin(point));
        return [.. twin.Zip(Space.Whitening.Colour(Predict(point).Waveform - Space.Whitening.Whiten(twin)), Complex.Add)];
    }

    private double Predict(double[] point, Span<double> waveform)
    {
        Space.Approximate.Write(Correction.Twin(point), waveform);
        var (weights, variance) = Correction.Remainder(point, Correction.Probes.Dots(waveform));
        Correction.Basis.AddCombinationTo(waveform, weights);
        return variance;
    }
}
