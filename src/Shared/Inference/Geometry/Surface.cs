using System.Buffers;
using System.Numerics.Tensors;
using MathNet.Numerics.LinearAlgebra;
using Wavemend.Numerics;
using Wavemend.Numerics.Algebra;
using Wavemend.Numerics.Devices;
using Wavemend.Waveforms.Models;

namespace Wavemend.Inference.Geometry;

/// <summary>A smooth map from parameters to vectors, and its derivatives.</summary>
/// <param name="Write">Fills a vector of the given length for a point. Thread-safe.</param>
internal sealed record Surface(int Length, Action<double[], Span<double>> Write, ParameterSpace Parameters, IComputeDevice Device)
{
    /// <summary>In σ. It moves a waveform by 0.02: far above a model's numerical noise, and far below where a valley bends.</summary>
    private const double DifferenceStep = 0.02;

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

    /// <summary>Another map over the same parameters.</summary>
    public Surface With(int length, Func<double[], double[]> at) =>
        this with { Length = length, Write = (point, vector) => at(point).CopyTo(vector) };

    /// <summary>This surface with one more entry for each parameter after its own: the residuals of a penalty.</summary>
    public Surface Append(Func<double[], double[]> pulls) => this with
    {
        Length = Length + Parameters.Dimension,
        Write = (point, vector) =>
        {
            Write(point, vector[..Length]);
            pulls(point).CopyTo(vector[Length..]);
        },
    };

    /// <summary>J: central differences along each axis of a frame.</summary>
    public double[][] Tangents(double[] point, Frame frame)
    {
        var middle = WithRoom(point, frame, DifferenceStep);
        return Threads.Map([.. Enumerable.Range(0, frame.Dimension)], k =>
        {
            var step = DifferenceStep * frame.Axis(k);
            var (tangent, behind) = (At(middle + step), ArrayPool<double>.Shared.Rent(Length));
            Write(middle - step, behind.AsSpan(0, Length));
            TensorPrimitives.Subtract(tangent, behind.AsSpan(0, Length), tangent);
            TensorPrimitives.Multiply(tangent, 1 / (2 * DifferenceStep), tangent);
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
        var twice = 2 * At(middle);
        return Threads.Map([.. Enumerable.Range(0, axes)], k =>
        {
            var step = stepSigmas * frame.Axis(k);
            return 2 * (At(middle + step) + At(middle - step)).DistanceTo(twice) / (stepSigmas * stepSigmas);
        });
    }

    /// <summary>The nearest point from which every step of this size stays in the valid range.</summary>
    private double[] WithRoom(double[] point, Frame frame, double stepSigmas) =>
        frame.Into(Parameters.Valid.Shrink(stepSigmas * frame.Sigmas), point);
}
