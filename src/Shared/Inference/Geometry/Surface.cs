using MathNet.Numerics.LinearAlgebra;
using Wavemend.Numerics;
using Wavemend.Numerics.Algebra;
using Wavemend.Numerics.Devices;
using Wavemend.Numerics.Vectors;
using Wavemend.Waveforms.Models;

namespace Wavemend.Inference.Geometry;

/// <summary>
/// Fills a vector for a point, but for its part in <see cref="Surface.Basis"/>, and gives that part's weights. Thread-safe.
/// </summary>
internal delegate double[] VectorWriter(double[] point, Span<double> vector);

/// <summary>A smooth map from parameters to vectors, and its derivatives.</summary>
internal sealed record Surface(int Length, VectorWriter Write, ParameterSpace Parameters, IComputeDevice Device)
{
    /// <summary>With vectors of more numbers than this, a job spends time to save memory.</summary>
    public const int LongVector = 1 << 20;

    /// <summary>In σ. It moves a waveform by 0.02: far above a model's numerical noise, and far below where a valley bends.</summary>
    private const double DifferenceStep = 0.02;

    /// <summary>Where its vectors come from, and where those that have served can go.</summary>
    public SpareVectors Spares { get; } = new(Length);

    /// <summary>
    /// Stored vectors that make up a part of each vector. A pass over them can cost more than the rest, so points share one.
    /// </summary>
    public IReadOnlyList<double[]> Basis { get; init; } = [];

    /// <summary>The most vectors that <see cref="Reduce"/> holds at once, on all threads together.</summary>
    public static int VectorsInUse(int length, int basisCount) => GroupSize(length, basisCount) * Environment.ProcessorCount;

    /// <summary>The vector at a point, as a new array.</summary>
    public double[] At(double[] point)
    {
        var vector = Spares.Take();
        Complete([vector], [Write(point, vector)]);
        return vector;
    }

    /// <summary>The vector at a point, or null where the model has none.</summary>
    public double[]? TryAt(double[] point) => Attempt(() => At(point));

    /// <summary>
    /// What a function makes of the vector at each point. Only a few vectors exist at a time, and their memory is reused.
    /// </summary>
    /// <param name="reduce">Given some of the points' places in the list and their vectors, it gives a result for each.</param>
    /// <returns>Null for a point that is null, or where the model has no vector.</returns>
    public T?[] Reduce<T>(IReadOnlyList<double[]?> points, Func<int[], double[][], IEnumerable<T>> reduce)
        where T : class
    {
        var results = new T?[points.Count];
        int[][] groups =
            [.. Enumerable.Range(0, points.Count).Where(place => points[place] is not null).Chunk(GroupSize(Length, Basis.Count))];
        Threads.For(groups.Length, g =>
        {
            var (places, vectors, weights) = (new List<int>(), new List<double[]>(), new List<double[]>());
            foreach (var (place, vector) in groups[g].Select(place => (place, Spares.Take())))
            {
                if (Attempt(() => Write(points[place]!, vector)) is { } written)
                {
                    places.Add(place);
                    vectors.Add(vector);
                    weights.Add(written);
                }
            }

            Complete(vectors, weights);
            foreach (var (place, result) in places.Zip(reduce([.. places], [.. vectors])))
            {
                results[place] = result;
            }

            Spares.Return(vectors);
        });
        return results;
    }

    /// <summary>Another map over the same parameters.</summary>
    public Surface With(int length, Func<double[], double[]> at) => new(
        length,
        (point, vector) =>
        {
            at(point).CopyTo(vector);
            return [];
        },
        Parameters,
        Device);

    /// <summary>J: central differences along each axis of a frame.</summary>
    public double[][] Tangents(double[] point, Frame frame)
    {
        var middle = WithRoom(point, frame, DifferenceStep);
        var tangents = ArrayAlgebra.Tabulate(frame.Dimension, _ => Spares.Take());
        Complete(tangents, Threads.Map([.. Enumerable.Range(0, frame.Dimension)], k =>
        {
            var step = DifferenceStep * frame.Axis(k);
            var behind = Spares.Take();
            var weights = Write(middle + step, tangents[k]) - Write(middle - step, behind);
            RowKernels.Mix(1 / (2 * DifferenceStep), tangents[k], -1 / (2 * DifferenceStep), behind, tangents[k]);
            Spares.Return(behind);
            return 1 / (2 * DifferenceStep) * weights;
        }));
        return tangents;
    }

    /// <summary>JJᵀ.</summary>
    public Matrix<double> Fisher(IReadOnlyList<double[]> tangents) => SmallMatrices.FromRows(Device.InnerProducts(tangents, tangents));

    /// <summary>
    /// How far the surface leaves a straight line at 2σ along an axis: |h(+2σ) + h(−2σ) − 2h|/2, scaled up from a small step.
    /// </summary>
    public double[] Bends(double[] point, Frame frame, double stepSigmas, int axes)
    {
        var middle = WithRoom(point, frame, stepSigmas);
        var here = At(middle);
        return Threads.Map([.. Enumerable.Range(0, axes)], k =>
        {
            var step = stepSigmas * frame.Axis(k);
            var (mean, behind) = (At(middle + step), At(middle - step));
            RowKernels.Mix(0.5, mean, 0.5, behind, mean);
            var bend = 4 * mean.DistanceTo(here) / (stepSigmas * stepSigmas);
            Spares.Return(mean, behind);
            return bend;
        });
    }

    /// <summary>Vectors that share one pass over stored ones: fewer the more memory they take, and more if the basis dwarfs them.</summary>
    private static int GroupSize(int length, int basisCount) =>
        Math.Max(length > LongVector ? 2 : length > 1 << 17 ? 3 : 6, Math.Min(basisCount / 4, 12));

    private static double[]? Attempt(Func<double[]> call)
    {
        try
        {
            return call();
        }
        catch (WaveformException)
        {
            return null;
        }
    }

    private void Complete(IReadOnlyList<double[]> vectors, IReadOnlyList<double[]> weights)
    {
        if (Basis.Count > 0)
        {
            Device.AddCombinations(vectors, weights, Basis);
        }
    }

    /// <summary>The nearest point from which every step of this size stays in the valid range.</summary>
    private double[] WithRoom(double[] point, Frame frame, double stepSigmas) =>
        frame.Into(Parameters.Valid.Shrink(stepSigmas * frame.Sigmas), point);
}
