using MathNet.Numerics.LinearAlgebra;
using Wavemend.Numerics;
using Wavemend.Numerics.Algebra;
using Wavemend.Numerics.Devices;
using Wavemend.Waveforms.Models;

namespace Wavemend.Inference.Geometry;

/// <summary>A smooth map from parameters to vectors, and its derivatives.</summary>
/// <param name="At">Thread-safe, and returns a new array each time.</param>
internal sealed record Surface(Func<double[], double[]> At, ParameterSpace Parameters, IComputeDevice Device)
{
    /// <summary>In σ. It moves a waveform by 0.02: far above a model's numerical noise, and far below where a valley bends.</summary>
    private const double DifferenceStep = 0.02;

    /// <summary>The vector at a point, or null where the model has none.</summary>
    public double[]? TryAt(double[] point)
    {
        try
        {
            return At(point);
        }
        catch (WaveformException)
        {
            return null;
        }
    }

    /// <summary>This surface with further residuals after its own entries, such as a penalty on the parameters.</summary>
    public Surface Append(Func<double[], double[]> residuals) => this with { At = point => [.. At(point), .. residuals(point)] };

    /// <summary>J: central differences along each axis of a frame.</summary>
    public double[][] Tangents(double[] point, Frame frame)
    {
        var middle = WithRoom(point, frame, DifferenceStep);
        return Threads.Map([.. Enumerable.Range(0, frame.Dimension)], k =>
        {
            var step = DifferenceStep * frame.Axis(k);
            return 1 / (2 * DifferenceStep) * (At(middle + step) - At(middle - step));
        });
    }

    /// <summary>JJᵀ.</summary>
    public Matrix<double> Fisher(IReadOnlyList<double[]> tangents) => SmallMatrices.FromRows(Device.InnerProducts(tangents, tangents));

    /// <summary>How far the surface leaves a straight line at 2σ along an axis: |h(+2σ) + h(−2σ) − 2h|/2, scaled up from a small step.</summary>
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
