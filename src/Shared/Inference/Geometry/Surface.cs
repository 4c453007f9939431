using System.Buffers;
using System.Collections.Concurrent;
using MathNet.Numerics.LinearAlgebra;
using Wavemend.Numerics;
using Wavemend.Numerics.Algebra;
using Wavemend.Numerics.Devices;
using Wavemend.Numerics.Vectors;
using Wavemend.Waveforms.Models;

namespace Wavemend.Inference.Geometry;

/// <summary>A smooth map from parameters to vectors, and its derivatives.</summary>
/// <param name="Write">Fills a vector of the given length for a point. Thread-safe.</param>
internal sealed record Surface(int Length, Action<double[], Span<double>> Write, ParameterSpace Parameters, IComputeDevice Device)
{
    /// <summary>In σ. It moves a waveform by 0.02: far above a model's numerical noise, and far below where a valley bends.</summary>
    private const double DifferenceStep = 0.02;

    /// <summary>Vectors that share one pass over stored ones: a tile of the product, or two if they are short enough for the cache.</summary>
    private int GroupSize => Length > 1 << 17 ? 3 : 6;

    /// <summary>The vector at a point, as a new array.</summary>
    public double[] At(double[] point)
    {
        var vector = GC.AllocateUninitializedArray<double>(Length);
        Write(point, vector);
        return vector;
    }

    /// <summary>The vector at a point, or null where the model has none.</summary>
    /// <param name="into">A vector to fill, in place of a new one.</param>
    public double[]? TryAt(double[] point, double[]? into = null)
    {
        try
        {
            into ??= GC.AllocateUninitializedArray<double>(Length);
            Write(point, into);
            return into;
        }
        catch (WaveformException)
        {
            return null;
        }
    }

    /// <summary>What a function makes of the vector at each point. Only a few vectors exist at a time, and their memory is reused.</summary>
    /// <param name="reduce">Given some of the points' places in the list and their vectors, it gives a result for each.</param>
    /// <returns>Null for a point that is null, or where the model has no vector.</returns>
    public T?[] Reduce<T>(IReadOnlyList<double[]?> points, Func<int[], double[][], IEnumerable<T>> reduce)
        where T : class
    {
        var (results, spare) = (new T?[points.Count], new ConcurrentStack<double[]?[]>());
        int[][] groups = [.. Enumerable.Range(0, points.Count).Where(place => points[place] is not null).Chunk(GroupSize)];
        Threads.For(groups.Length, g =>
        {
            var (vectors, places) = (spare.TryPop(out var used) ? used : new double[]?[GroupSize], new List<int>());
            foreach (var place in groups[g])
            {
                if (TryAt(points[place]!, vectors[places.Count] ??= GC.AllocateUninitializedArray<double>(Length)) is not null)
                {
                    places.Add(place);
                }
            }

            foreach (var (place, result) in places.Zip(reduce([.. places], vectors[..places.Count]!)))
            {
                results[place] = result;
            }

            spare.Push(vectors);
        });
        return results;
    }

    /// <summary>Another map over the same parameters.</summary>
    public Surface With(int length, Func<double[], double[]> at) =>
        this with { Length = length, Write = (point, vector) => at(point).CopyTo(vector) };

    /// <summary>J: central differences along each axis of a frame.</summary>
    /// <param name="spare">Tangents that are no longer needed, to be overwritten.</param>
    public double[][] Tangents(double[] point, Frame frame, double[][]? spare = null)
    {
        var middle = WithRoom(point, frame, DifferenceStep);
        return Threads.Map([.. Enumerable.Range(0, frame.Dimension)], k =>
        {
            var step = DifferenceStep * frame.Axis(k);
            var (tangent, behind) = (spare?[k] ?? GC.AllocateUninitializedArray<double>(Length), ArrayPool<double>.Shared.Rent(Length));
            Write(middle + step, tangent);
            Write(middle - step, behind.AsSpan(0, Length));
            RowKernels.Mix(1 / (2 * DifferenceStep), tangent, -1 / (2 * DifferenceStep), behind.AsSpan(0, Length), tangent);
            ArrayPool<double>.Shared.Return(behind);
            return tangent;
        });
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
            var mean = At(middle + step);
            RowKernels.Mix(0.5, mean, 0.5, At(middle - step), mean);
            return 4 * mean.DistanceTo(here) / (stepSigmas * stepSigmas);
        });
    }

    /// <summary>The nearest point from which every step of this size stays in the valid range.</summary>
    private double[] WithRoom(double[] point, Frame frame, double stepSigmas) =>
        frame.Into(Parameters.Valid.Shrink(stepSigmas * frame.Sigmas), point);
}
