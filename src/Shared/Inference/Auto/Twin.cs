using Wavemend.Inference.Checks;
using Wavemend.Inference.Geometry;
using Wavemend.Numerics.Algebra;
using static Wavemend.Numerics.Algebra.ArrayAlgebra;

namespace Wavemend.Inference.Auto;

/// <summary>An accurate call, with its point unrolled and its waveform H whitened.</summary>
internal sealed record WhitenedCall(int Number, double[] Point, double[] Waveform);

/// <summary>An accurate call split as H = h_app(θ + m) + D.</summary>
/// <param name="Shift">m.</param>
/// <param name="Imitation">h_app(θ + m).</param>
internal sealed record Twin(WhitenedCall Call, double[] Shift, double[] Imitation)
{
    /// <summary>D, as a new array.</summary>
    public double[] Remainder() => Call.Waveform - Imitation;
}

/// <summary>Finds the shift with which the approximate model best imitates an accurate call: it minimises |H − h_app(θ + m)|² + Σ(mⱼ/leashⱼ)².</summary>
/// <remarks>Unleashed, the shift would slide far along the posterior's loose directions for a tiny gain, and would not be smooth in θ.</remarks>
internal sealed record TwinFinder(WaveformSpace Space, double[] Leash)
{
    /// <summary>In marginal σ, where the posterior is nearly Gaussian. A tighter one leaves more to the remainder, and costs calls.</summary>
    private const double LooseLeash = 0.3;

    /// <summary>In marginal σ, where the posterior is curved. A looser one can diverge there.</summary>
    private const double TightLeash = 0.1;

    /// <summary>In σ. Closer in, a model's numerical noise looks like a bend.</summary>
    private const double BendStep = 0.1;

    /// <summary>A parameter within this many σ of the end of its valid range is held almost still, so that twins do not cross that end.</summary>
    private const double EdgeSigmas = 5;

    private const double EdgeTightening = 0.03;

    /// <summary>In squared norm. The Gaussian process must see the shift's variation and not the fit's rounding.</summary>
    private const double Tolerance = 1e-6;

    /// <summary>Sets the leash from the posterior's shape at a point. Times and phases go free, since models differ in their conventions.</summary>
    public static TwinFinder For(WaveformSpace space, double[] point, Frame frame)
    {
        var length = space.Approximate.Bends(point, frame, BendStep, frame.Dimension).Max() < 1 ? LooseLeash : TightLeash;
        var atEdge = EdgeCheck.NearEdge(space.Parameters, point, frame, EdgeSigmas);
        return new TwinFinder(space, Tabulate(point.Length, j =>
            space.Parameters.IsEndless(j) ? double.PositiveInfinity : (atEdge[j] ? EdgeTightening : 1) * length * frame.Sigmas[j]));
    }

    /// <param name="guess">The predicted twin.</param>
    /// <param name="nearby">A frame from a point nearby.</param>
    public Twin Find(WhitenedCall call, double[] guess, Frame nearby)
    {
        var parameters = Space.Parameters;
        var aligned = new Alignment(Space, call.Waveform, nearby.Into(parameters.Valid, guess), Leash).Find(nearby);
        var leashed = Space.Approximate.Append(twin => (twin - call.Point) / Leash);
        var (frame, tangents) = FisherFrame.Find(leashed, aligned, nearby);
        var fit = new GaussNewton(leashed, [.. call.Waveform, .. new double[guess.Length]], frame, parameters.Valid) { Tolerance = Tolerance };
        var best = fit.From(aligned, tangents);
        return new Twin(call, parameters.NearestBranch(best.Point, guess) - call.Point, best.Vector[..call.Waveform.Length]);
    }
}
