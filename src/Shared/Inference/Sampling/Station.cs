using Wavemend.Inference.Geometry;

namespace Wavemend.Inference.Sampling;

/// <summary>A point on the floor of a valley, with its local frame and its log-posterior relative to the peak's.</summary>
internal sealed record Station(double[] Point, Frame Frame, double Height);
