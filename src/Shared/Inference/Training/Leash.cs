using Wavemend.Inference.Checks;
using Wavemend.Inference.Geometry;
using Wavemend.Numerics.Algebra;
using static Wavemend.Numerics.Algebra.ArrayAlgebra;

namespace Wavemend.Inference.Training;

/// <summary>The penalty Σ((mⱼ − anchorⱼ)/lengthⱼ)² on a twin's shift m.</summary>
/// <remarks>
/// Without it the shift would slide far along the posterior's loose directions for a tiny gain, and would not be smooth in θ.
/// </remarks>
internal sealed record Leash(double[] Anchor, double[] Lengths)
{
    /// <summary>
    /// In marginal σ, where the posterior is nearly Gaussian. A tighter one leaves more to the remainder, and costs calls.
    /// </summary>
    private const double Loose = 0.3;

    /// <summary>In marginal σ, where the posterior is curved. A looser one can diverge there.</summary>
    private const double Tight = 0.1;

    /// <summary>In σ. Closer in, a model's numerical noise looks like a bend.</summary>
    private const double BendStep = 0.1;

    /// <summary>
    /// A parameter within this many σ of the end of its valid range is held almost still, so that twins do not cross that end.
    /// </summary>
    private const double EdgeSigmas = 5;

    private const double EdgeTightening = 0.03;

    /// <summary>
    /// The leash for the posterior's shape at a point. Times and phases go free, since models differ in their conventions.
    /// </summary>
    public static Leash For(WaveformSpace space, double[] point, Frame frame)
    {
        var length = space.Approximate.Bends(point, frame, BendStep, frame.Dimension).Max() < 1 ? Loose : Tight;
        var atEdge = EdgeCheck.NearEdge(space.Parameters, point, frame, EdgeSigmas);
        return new Leash(new double[point.Length], Tabulate(point.Length, j =>
            space.Parameters.IsEndless(j) ? double.PositiveInfinity : (atEdge[j] ? EdgeTightening : 1) * length * frame.Sigmas[j]));
    }

    /// <summary>The residuals whose squares are the penalty.</summary>
    public double[] Pulls(double[] shift) => (shift - Anchor) / Lengths;
}
