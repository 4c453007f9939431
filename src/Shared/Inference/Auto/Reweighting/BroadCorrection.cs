using Wavemend.Inference.Corrections;
using Wavemend.Inference.Geometry;
using Wavemend.Inference.Jobs;
using Wavemend.Inference.Sampling.Broad;
using Wavemend.Inference.Training;
using Wavemend.Numerics;
using Wavemend.Numerics.Algebra;

namespace Wavemend.Inference.Auto.Reweighting;

/// <summary>h_acc(θ) = h_app(θ + m(θ)) + D(θ) over a whole broad posterior, where m moves only the time and the phase.</summary>
/// <remarks>
/// The difference of the log-likelihoods is ⟨x − h_app|D⟩ − |D|²/2. D is learned and not that number: each call then teaches dozens of
/// numbers, and the part that varies across the posterior's thin directions is exact. On GW150914 that takes a quarter of the calls.
/// </remarks>
/// <param name="Inputs">How many of the view's coordinates are inputs too, beside the features.</param>
internal sealed record BroadCorrection(
    OffsetField Offsets, WaveformView View, Features Features, int Inputs, IReadOnlyList<double[]> Basis, Regression Remainders)
    : ICorrection
{
    /// <summary>What compression may lose of a remainder, until the basis is full. It is well below what the calls can teach.</summary>
    private const double CompressionError = 0.05;

    private const int MostRank = 48;

    /// <summary>Remainders are compressed this many at a time, which bounds the memory.</summary>
    public const int Chunk = 96;

    /// <summary>A call whose twin lies further than this many times the view's reach is out of phase with the posterior.</summary>
    private const double UsedReach = 2;

    private readonly double[] probedOrigin = View.Directions.Take(Inputs).ToList().Dots(View.Origin);

    public IReadOnlyList<double[]> Probes { get; } = [.. View.Directions.Take(Inputs)];

    /// <summary>Half the mean squared error at the last held-out calls.</summary>
    public double Variance { get; init; } = double.PositiveInfinity;

    public static BroadCorrection Train(
        WaveformSpace space, OffsetField offsets, WaveformView view, IEnumerable<WhitenedCall> calls, IReadOnlyList<double[]> members)
    {
        var features = Features.Of(space.Parameters, Enumerable.Range(0, space.Parameters.Dimension), members);
        var probes = Math.Min(view.Directions.Count, space.Parameters.Dimension);
        var basis = new LowRankBasis(space.Device, CompressionError, MostRank);
        var (inputs, outputs) = (new List<double[]>(), new List<double[]>());
        foreach (var chunk in calls.Chunk(Chunk))
        {
            var near = chunk.Zip(Threads.Map(chunk, call => space.Approximate.TryAt(offsets.Twin(call.Point))))
                .Where(pair => pair.Second?.DistanceTo(view.Origin) < UsedReach * view.Reach)
                .ToList();
            inputs.AddRange(near.Select(
                double[] (pair) => [.. features.At(pair.First.Point), .. view.Directions.Dots(pair.Second! - view.Origin)[..probes]]));
            outputs.AddRange(near.Count == 0 ? [] : basis.Absorb([.. near.Select(pair => pair.First.Waveform - pair.Second!)]));
        }

        return basis.Directions.Count == 0
            ? new(offsets, view, features, probes, [], Regression.Train(space.Bench, [new double[features.Means.Length + probes]], [[]]))
            : new(offsets, view, features, probes, basis.Directions, Regression.Train(space.Bench, inputs, outputs.ConvertAll(basis.Pad)));
    }

    public static BroadCorrection From(Conventions conventions, NamedArrays arrays) => new(
        OffsetField.From(conventions, arrays.Part("offsets")),
        WaveformView.From(arrays.Part("view")),
        Features.From(arrays.Part("features")),
        (int)arrays.Number("inputs"),
        arrays.Rows("basis"),
        Regression.From(arrays.Part("remainders")));

    public NamedArrays ToArrays() => new NamedArrays()
        .Add("offsets", Offsets.ToArrays()).Add("view", View.ToArrays()).Add("features", Features.ToArrays()).Add("inputs", Inputs)
        .Add("basis", Basis).Add("remainders", Remainders.ToArrays());

    public double[] Twin(double[] point) => Offsets.Twin(point);

    public (double[] Weights, double Variance) Remainder(double[] point, double[] probed) =>
        (Remainders.Mean([.. Features.At(point), .. probed - probedOrigin]), Variance);

    /// <summary>The process's input at a point, from what was seen of its twin.</summary>
    public double[] InputAt(double[] point, SeenPoint twin) => [.. Features.At(point), .. twin.Coordinates[..Inputs]];
}
