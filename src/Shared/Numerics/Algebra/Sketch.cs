using Wavemend.Numerics.Devices;
using Wavemend.Numerics.Vectors;
using static Wavemend.Numerics.Algebra.ArrayAlgebra;

namespace Wavemend.Numerics.Algebra;

/// <summary>A linear map from long vectors to short ones that keeps their inner products.</summary>
/// <remarks>
/// It keeps a vector's part in the span of a few chosen vectors exactly. It folds the rest onto <see cref="Buckets"/> numbers with
/// random signs (the count sketch of Charikar, Chen and Farach-Colton 2002). So u·v has no bias, and an rms error of at most
/// <see cref="Error"/> × |u⊥||v⊥|, where ⊥ is the part outside that span. A vector no longer than the buckets is kept whole.
/// </remarks>
internal sealed class Sketch
{
    public const int Buckets = 1 << 15;

    /// <summary>√(2/<see cref="Buckets"/>).</summary>
    public const double Error = 1.0 / 128;

    /// <summary>An eigenvalue of the chosen vectors' correlations that is below this is rounding.</summary>
    private const double LeastEigenvalue = 1e-10;

    private static readonly Lazy<double[]> Signs = new(() =>
    {
        var random = new RandomStream(0, "signs of a sketch");
        return Tabulate(2 * Buckets, _ => 2.0 * random.Index(2) - 1);
    });

    private readonly IComputeDevice device;

    /// <summary>Combinations of the chosen vectors whose products with a vector keep its length in their span, and each folded.</summary>
    private readonly double[][] combinations = [], folded = [];

    public Sketch(IReadOnlyList<double[]> exact, IComputeDevice device)
    {
        (Exact, this.device) = (exact, device);
        if (IsWhole)
        {
            return;
        }

        var gram = device.InnerProducts(exact, exact);
        var scales = Tabulate(gram.Length, i => gram[i][i] > 0 ? 1 / Math.Sqrt(gram[i][i]) : 0);
        var pairs = SmallMatrices.FromRows([.. gram.Select((row, i) => scales[i] * (row * scales))]).Eigenpairs()
            .TakeWhile(pair => pair.Value > LeastEigenvalue).ToArray();

        // The symmetric root. The eigenvectors alone would turn with the last bit, and another machine could not read a stored sketch.
        combinations = Tabulate(gram.Length, i => scales * pairs.Aggregate(
            new double[gram.Length], (sum, pair) => sum + pair.Vector[i] / Math.Sqrt(pair.Value) * pair.Vector));
        folded = Array.ConvertAll(combinations, Threads.Map(exact, Fold).Combination);
    }

    /// <summary>The chosen vectors.</summary>
    public IReadOnlyList<double[]> Exact { get; }

    private bool IsWhole => Exact[0].Length <= Buckets;

    /// <summary>The short form of each vector, as a new array.</summary>
    public double[][] Of(IReadOnlyList<double[]> vectors)
    {
        if (IsWhole)
        {
            return [.. vectors.Select(double[] (vector) => [.. vector])];
        }

        var along = Array.ConvertAll(device.InnerProducts(vectors, Exact), dots => combinations.Dots(dots));
        double[][] sketches = [.. vectors.Select(Fold)];
        device.AddCombinations(sketches, Array.ConvertAll(along, part => -1 * part), folded);
        foreach (var (part, sketch) in along.Zip(sketches))
        {
            part.CopyTo(sketch, Buckets);
        }

        return sketches;
    }

    /// <summary>
    /// Leaves room for the exact part. Each run lands at a random turn, so that two lines of a spectrum meet by chance alone.
    /// </summary>
    private double[] Fold(double[] vector)
    {
        var (sum, random) = (new double[Buckets + combinations.Length], new RandomStream(0, "runs of a sketch"));
        foreach (var start in Enumerable.Range(0, (vector.Length + Buckets - 1) / Buckets).Select(run => run * Buckets))
        {
            var run = vector.AsSpan(start, Math.Min(Buckets, vector.Length - start));
            var signs = Signs.Value.AsSpan(random.Index(Buckets), run.Length);
            var turn = random.Index(Buckets);
            var head = Math.Min(run.Length, Buckets - turn);
            RowKernels.AddProducts(run[..head], signs[..head], sum.AsSpan(turn, head));
            RowKernels.AddProducts(run[head..], signs[head..], sum.AsSpan(0, run.Length - head));
        }

        return sum;
    }
}
