using System.Diagnostics.CodeAnalysis;
using MathNet.Numerics.LinearAlgebra;
using Wavemend.Numerics.Algebra;
using Wavemend.Numerics.Optimisers;

namespace Wavemend.Inference.Geometry;

/// <summary>A point of a surface, its vector, and its squared distance from a target with any penalty.</summary>
internal sealed record FitPoint(double[] Point, double[] Vector, double Cost);

/// <summary>Finds the point of a surface that is nearest to a target, in a box, along valleys that are thin and curved.</summary>
internal sealed record GaussNewton(Surface Surface, double[] Target, Frame Frame, Box Box)
{
    /// <summary>Keeps a direction that the data do not constrain from taking an endless step.</summary>
    private const double LeastDamping = 1e-3;

    /// <summary>How often a step is bent back toward the valley's floor.</summary>
    private const int MaxCorrections = 3;

    /// <summary>A step of 0.03σ. It bounds what is left if a first step along a level line of a saddle shows no bending.</summary>
    private const double ShortGain = 1e-3;

    /// <summary>What a short step leaves is only estimated, so the estimate is taken this many times over.</summary>
    private const double Caution = 10;

    /// <summary>The factor by which a damping that proved too timid is eased.</summary>
    private const double Relaxation = 0.01;

    /// <summary>
    /// Dampings to try in turn. The first of each pair resists steps in marginal widths, in proportion to the distance left: far
    /// from the floor of a valley it pays to cross it before following it. The second resists all axes alike.
    /// </summary>
    private static readonly (double Marginal, double Even)[] Dampings =
        [(0.01, LeastDamping), (0.3, LeastDamping), (10, 0.1), (100, 1), (1e3, 10), (1e4, 1e3)];

    /// <summary>It stops when less than this can be gained in the squared distance. The default is 0.14σ from the minimum.</summary>
    public double Tolerance { get; init; } = 0.02;

    public int MaxSteps { get; init; } = 60;

    /// <summary>Residuals that are linear in the point, and whose squares are added to the distance.</summary>
    public Func<double[], double[]> Pulls { get; init; } = _ => [];

    /// <param name="tangents">The tangents at the start, if they are known. They are used up.</param>
    public FitPoint From(double[] start, double[][]? tangents = null)
    {
        var (best, last) = WithTangents(start, tangents);
        Surface.Spares.Return(last ?? []);
        return best;
    }

    /// <summary>The same, with the tangents at the end if the fit has made them.</summary>
    public (FitPoint Best, double[][]? Tangents) WithTangents(double[] start, double[][]? tangents)
    {
        var (current, lastPromise) = (Scored(start, Surface.At(start)), double.PositiveInfinity);
        for (var step = 0; step < MaxSteps; step++)
        {
            tangents ??= Surface.Tangents(current.Point, Frame);
            if (Step(current, tangents, out var promise) is not { } next)
            {
                return (current, tangents);
            }

            Surface.Spares.Return([.. tangents, current.Vector]);
            var gain = current.Cost - next.Cost;

            // If the surface's bending changes the curvature by the share κ, a step gains 1 − κ of its promise and leaves κ² of it.
            var left = promise * Math.Max(Math.Pow(1 - gain / promise, 2), promise / lastPromise);
            (current, tangents, lastPromise) = (next, null, promise);
            if (gain < Tolerance || (promise < ShortGain && Caution * left < Tolerance))
            {
                break;
            }
        }

        return (current, null);
    }

    private FitPoint Scored(double[] point, double[] vector) =>
        new(point, vector, vector.SquaredDistanceTo(Target) + Pulls(point).NormSquared);

    /// <param name="promise">What an undamped step would gain if the surface were flat.</param>
    private FitPoint? Step(FitPoint from, double[][] tangents, out double promise)
    {
        var pullSlopes = ArrayAlgebra.Tabulate(Frame.Dimension, k => Pulls(from.Point + Frame.Axis(k)) - Pulls(from.Point));
        var fisher = Surface.Fisher(tangents) + Surface.Fisher(pullSlopes);
        var dots = Surface.Device.InnerProducts([Target, from.Vector], tangents);
        var slope = dots[0] - dots[1] - pullSlopes.Dots(Pulls(from.Point));
        double[] Moved(FitPoint to) =>
            Surface.Device.InnerProducts([to.Vector], tangents)[0] - dots[1] + pullSlopes.Dots(Pulls(to.Point) - Pulls(from.Point));

        var even = SmallMatrices.Identity(Frame.Dimension);
        var marginal = Frame.Stiffness(Frame.Sigmas);
        var distanceSquared = promise = slope.Dot((fisher + LeastDamping * even).LU().Solve(slope));
        if (distanceSquared < Tolerance)
        {
            return null;
        }

        FitPoint? Try((double Marginal, double Even) damping) =>
            BentStep(from, Moved, fisher, slope, fisher + damping.Marginal * distanceSquared * marginal + damping.Even * even);

        bool Gains([NotNullWhen(true)] FitPoint? trial) => trial?.Cost < from.Cost;

        var best = Try(Dampings[0]);
        if (!Gains(best))
        {
            return Dampings[1..].Select(Try).FirstOrDefault(Gains);
        }

        // A step that gained little may have been held back from a target that really is many marginal widths away.
        var marginalDamping = Dampings[0].Marginal;
        while (from.Cost - best.Cost < distanceSquared / 2)
        {
            marginalDamping *= Relaxation;
            var bolder = Try((marginalDamping, LeastDamping));
            if (!(bolder?.Cost < best.Cost - Tolerance))
            {
                break;
            }

            best = bolder;
        }

        return best;
    }

    /// <summary>Takes a damped step, and corrects it until the vector has moved along the tangents as the linear model promised.</summary>
    /// <param name="moved">How far a point lies from the start along each tangent.</param>
    private FitPoint? BentStep(FitPoint from, Func<FitPoint, double[]> moved, Matrix<double> fisher, double[] slope, Matrix<double> damped)
    {
        var step = Frame.BoundedStep(damped, slope, from.Point, Box);
        var promised = fisher * step;
        var point = from.Point;
        FitPoint? best = null;
        for (var correction = 0; correction <= MaxCorrections; correction++)
        {
            point = Box.Clamp(point + Frame.Axes * step);
            var trial = Surface.TryAt(point) is { } vector ? Scored(point, vector) : null;
            if (trial is null || trial.Cost > best?.Cost - Tolerance)
            {
                break;
            }

            best = trial;
            step = Frame.BoundedStep(damped, promised - moved(best), point, Box);
        }

        return best;
    }
}
