using Wavemend.Inference.Geometry;
using Wavemend.Inference.Training;
using Wavemend.Numerics.Algebra;
using Wavemend.Numerics.Vectors;

namespace Wavemend.Inference.Paper;

/// <summary>Waveform differences ε = h_app − h_acc, compressed as they arrive so that only one batch is ever held in full.</summary>
internal sealed class TrainingSet(WaveformSpace space, double compressionError, int maxRank)
{
    /// <summary>Enough that the products with the basis run at the speed of arithmetic and not of memory.</summary>
    public const int BatchSize = 64;

    private readonly LowRankBasis basis = new(space.Device, compressionError);
    private readonly List<double[]> points = [], coordinates = [];

    public IReadOnlyList<double[]> Points => points;

    /// <summary>Orthonormal.</summary>
    public IReadOnlyList<double[]> Basis => basis.Directions;

    /// <summary>Each difference, in the basis.</summary>
    public double[][] Coordinates => [.. coordinates.Select(basis.Pad)];

    /// <summary>No difference is further than this from what is kept of it.</summary>
    public double ErrorBound { get; private set; } = compressionError;

    /// <summary>Null where the approximate model has no waveform.</summary>
    public static double[]? Difference(WaveformSpace space, WhitenedCall call)
    {
        var difference = space.Approximate.TryAt(call.Point);
        difference?.AddScaled(-1, call.Waveform);
        return difference;
    }

    /// <summary>The calls' waveforms are overwritten.</summary>
    public void Add(IReadOnlyList<WhitenedCall> batch)
    {
        var differences = space.Approximate.Reduce([.. batch.Select(call => call.Point)], (places, waveforms) => places.Select((place, i) =>
        {
            RowKernels.Mix(1, waveforms[i], -1, batch[place].Waveform, batch[place].Waveform);
            return batch[place].Waveform;
        }));
        points.AddRange(batch.Where((_, i) => differences[i] is not null).Select(call => call.Point));
        double[][] known = [.. differences.OfType<double[]>()];
        coordinates.AddRange(Basis.Count < maxRank ? basis.Absorb(known) : Project(known));
    }

    private double[][] Project(double[][] differences)
    {
        var kept = space.Device.InnerProducts(differences, Basis);
        var lost = differences.Zip(kept, (whole, part) => Math.Sqrt(Math.Max(whole.NormSquared - part.NormSquared, 0)));
        ErrorBound = lost.Append(ErrorBound).Max();
        return kept;
    }
}
