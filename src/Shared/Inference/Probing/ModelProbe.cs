using System.Numerics.Tensors;

namespace Wavemend.Inference.Probing;

/// <summary>What a few calls show of a model. Distances between waveforms are in units of the noise: 1 is one σ.</summary>
/// <param name="Snr">|h| at the estimate.</param>
/// <param name="MatchedSnr">⟨x|h⟩/|h|: what the data show of that waveform.</param>
/// <param name="RepeatError">The distance between two calls at the estimate, with other calls between them.</param>
/// <param name="Roughness">The numerical noise of one call, or about a third of a jump.</param>
internal sealed record ModelProbe(double Snr, double MatchedSnr, double RepeatError, double Roughness)
{
    /// <summary>The fourth difference. It removes any cubic, and multiplies independent noise by its own length, √70.</summary>
    private static readonly double[] Stencil = [1, -4, 6, -4, 1];

    public static int Calls => Stencil.Length + 1;

    /// <param name="waveform">The whitened model.</param>
    /// <param name="data">The whitened data.</param>
    public static ModelProbe Measure(Func<double[], double[]> waveform, ProbeLine line, double[] data)
    {
        var first = waveform(line.Start);
        var difference = new double[first.Length];
        foreach (var (steps, weight) in Stencil.Index())
        {
            TensorPrimitives.MultiplyAdd(steps == 0 ? first : waveform(line.Point(steps)), weight, difference, difference);
        }

        var snr = TensorPrimitives.Norm<double>(first);
        return new(
            snr,
            snr == 0 ? 0 : TensorPrimitives.Dot<double>(data, first) / snr,
            TensorPrimitives.Distance<double>(waveform(line.Start), first),
            TensorPrimitives.Norm<double>(difference) / TensorPrimitives.Norm<double>(Stencil));
    }
}
