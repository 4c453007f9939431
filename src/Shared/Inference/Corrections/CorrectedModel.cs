using Wavemend.Inference.Geometry;
using Wavemend.Numerics.Algebra;

namespace Wavemend.Inference.Corrections;

/// <summary>The approximate model with a correction applied. Each waveform costs one approximate call.</summary>
internal sealed record CorrectedModel(WaveformSpace Space, ICorrection Correction)
{
    public Surface Surface => Space.Approximate with { At = point => Predict(point).Waveform };

    /// <summary>The whitened waveform, and half its expected squared error.</summary>
    public (double[] Waveform, double Variance) Predict(double[] point)
    {
        var waveform = Space.Approximate.At(Correction.Twin(point));
        var (weights, variance) = Correction.Remainder(point, Correction.Probes.Dots(waveform));
        Space.Device.AddCombinations([waveform], [weights], Correction.Basis);
        return (waveform, variance);
    }
}
