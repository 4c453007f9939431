using System.Numerics;
using Wavemend.Inference.Geometry;
using Wavemend.Numerics.Algebra;

namespace Wavemend.Inference.Corrections;

/// <summary>The approximate model with a correction applied. Each waveform costs one approximate call.</summary>
internal sealed record CorrectedModel(WaveformSpace Space, ICorrection Correction)
{
    public Surface Surface => Space.Approximate with { Write = (point, waveform) => Write(point, waveform).Weights, Basis = Basis };

    private IReadOnlyList<double[]> Basis => [.. Space.Approximate.Basis, .. Correction.Basis];

    /// <summary>The whitened waveform, and half its expected squared error.</summary>
    public (double[] Waveform, double Variance) Predict(double[] point)
    {
        var waveform = Space.Approximate.Spares.Take();
        var (weights, variance) = Write(point, waveform);
        Basis.AddCombinationTo(waveform, weights);
        return (waveform, variance);
    }

    /// <summary>The waveform before whitening. Where gaps hide it, it is the twin's alone.</summary>
    public Complex[] Spectrum(double[] point)
    {
        var twin = Space.Spectrum(Correction.Twin(point));
        return [.. twin.Zip(Space.Whitening.Colour(Predict(point).Waveform - Space.Whitening.Whiten(twin)), Complex.Add)];
    }

    /// <summary>The probes see the twin without its part in a basis. No correction with probes is applied to another.</summary>
    private (double[] Weights, double Variance) Write(double[] point, Span<double> waveform)
    {
        var own = Space.Approximate.Write(Correction.Twin(point), waveform);
        var (weights, variance) = Correction.Remainder(point, Correction.Probes.Dots(waveform));
        return ([.. own, .. weights], variance);
    }
}
