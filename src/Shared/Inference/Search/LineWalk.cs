using MathNet.Numerics.LinearAlgebra;
using Wavemend.Inference.Geometry;
using Wavemend.Inference.Sampling;
using Wavemend.Numerics.Algebra;
using Wavemend.Waveforms.Models;

namespace Wavemend.Inference.Search;

/// <summary>Steps from a best fit along one parameter, and refits the others at each step.</summary>
/// <remarks>
/// New tangents cost 2d calls. While the posterior falls as a Gaussian would, those of the peak serve, and a step costs two or three.
/// </remarks>
internal sealed class LineWalk
{
    /// <summary>The longest step, in the parameter's local σ. Two of them see a Gaussian out.</summary>
    private const double MaxStride = 4;

    /// <summary>A step may change the waveform by this share of its length. A fit from further out may find another valley.</summary>
    private const double MaxJumpShare = 0.35;

    /// <summary>The same for a faint signal, whose whole length is a few strides.</summary>
    private const double LeastJump = 5;

    private const int MaxHalvings = 14;

    /// <summary>No step holds more than one of this many equal shares of the prior, so that its shape is followed too.</summary>
    private const int PriorShares = 12;

    /// <summary>A refit has ended when less than this is left to gain in |x − h|².</summary>
    private const double Tolerance = 0.2;

    private const int MaxNewtonSteps = 5;

    private const int MaxNewFrames = 3;

    /// <summary>The curvature, against 1 for the data, that holds the parameter still while the others move.</summary>
    private const double Stiffness = 1e6;

    /// <summary>A fall of the likelihood is Gaussian if it is within this share, plus 1, of half the squared distance.</summary>
    private const double GaussianShare = 0.3;

    private readonly Surface surface;
    private readonly double[] data;
    private readonly int parameter;
    private readonly int way;
    private readonly Fit top;

    private Fit last;
    private FisherFrame local;

    /// <summary>Where <see cref="local"/> was found. Steps are predicted by a parabola from there.</summary>
    private double[] anchor;
    private double[] bend;
    private double stride;

    /// <param name="way">+1 or −1.</param>
    public LineWalk(Surface surface, double[] data, Peak peak, int parameter, int way)
    {
        (this.surface, this.data, this.parameter, this.way) = (surface, data, parameter, way);
        top = last = Score(peak.Centre, peak.Waveform);
        local = new(peak.Frame, peak.Tangents);
        anchor = peak.Centre;
        bend = new double[anchor.Length];
        stride = MaxStride * peak.Frame.Sigmas[parameter];
    }

    /// <summary>How far the last station lies below the peak in ln L, with the normal priors counted as data.</summary>
    public double Fall => (last.Cost - top.Cost) / 2;

    private ParameterSpace Parameters => surface.Parameters;

    /// <summary>The next station. Null at the end of the prior, or of the model's waveforms.</summary>
    /// <param name="longest">A limit on the step, in the parameter's own units.</param>
    public Station? Next(double longest = double.PositiveInfinity)
    {
        try
        {
            if (Predict(Math.Min(longest, ToNextPriorShare())) is not { } predicted)
            {
                return null;
            }

            var next = Settle(predicted);
            if (!(way * (next.Point[parameter] - last.Point[parameter]) > 0))
            {
                return null;
            }

            last = next;
            stride = Math.Min(2 * stride, MaxStride * local.Frame.Sigmas[parameter]);
            var logPrior = Parameters.LogPrior(last.Point) + Parameters.PriorPulls(last.Point).NormSquared / 2
                - Parameters.LogPrior(top.Point) - Parameters.PriorPulls(top.Point).NormSquared / 2;
            return new(last.Point, local.Frame, (double.IsFinite(logPrior) ? logPrior : 0) - Fall);
        }
        catch (WaveformException)
        {
            return null;
        }
    }

    private double ToNextPriorShare()
    {
        var prior = Parameters.Parameters[parameter].Prior;
        if (!double.IsFinite(Parameters.Prior.Low[parameter]))
        {
            return (prior.High - prior.Low) / PriorShares;
        }

        // A mark that is all but reached is passed over.
        var near = 0.01 * Math.Min(stride, local.Frame.Sigmas[parameter]);
        return Enumerable.Range(1, PriorShares - 1).Select(share => prior.Quantile((double)share / PriorShares))
            .Concat([prior.Low, prior.High])
            .Select(mark => way * (mark - last.Point[parameter]))
            .Where(distance => distance > near)
            .DefaultIfEmpty(0)
            .Min();
    }

    /// <summary>The longest step whose waveform stays in phase with the last one.</summary>
    private Fit? Predict(double longest)
    {
        var limit = Math.Max(LeastJump, MaxJumpShare * top.Waveform.Norm);
        for (var halving = 0; halving <= MaxHalvings && longest > 0; halving++)
        {
            var step = Math.Min(stride, longest);
            var along = last.Point[parameter] + way * step - anchor[parameter];
            var point = Moved(anchor + along * Heading() + along * along * bend, new double[anchor.Length]);
            if (surface.TryAt(point) is { } waveform && waveform.DistanceTo(last.Waveform) < limit)
            {
                return Score(point, waveform);
            }

            stride = step / 2;
        }

        return null;
    }

    private Fit Settle(Fit predicted)
    {
        var (fit, converged) = Refit(predicted);
        var along = fit.Point[parameter] - anchor[parameter];
        bend = (1 / (along * along) * (fit.Point - anchor - along * Heading())).With(parameter, 0);
        if (converged && ReferenceEquals(anchor, top.Point) && FallsAsAGaussian(fit))
        {
            return fit;
        }

        for (var frames = 0; frames < MaxNewFrames && (frames == 0 || !converged); frames++)
        {
            var served = frames == 0 && ReferenceEquals(anchor, top.Point) ? [] : local.Tangents; // other walks share the peak's
            local = FisherFrame.Find(surface, fit.Point, local.Frame);
            surface.Spares.Return(served);
            (fit, converged) = Refit(fit);
        }

        anchor = fit.Point;
        return fit;
    }

    private bool FallsAsAGaussian(Fit fit)
    {
        var expected = Math.Pow((fit.Point[parameter] - top.Point[parameter]) / local.Frame.Sigmas[parameter], 2) / 2;
        return Math.Abs((fit.Cost - top.Cost) / 2 - expected) < 1 + GaussianShare * expected;
    }

    /// <summary>Newton steps with the tangents at hand. One may overshoot across a bent valley, so the best of them is kept.</summary>
    private (Fit Fit, bool Converged) Refit(Fit start)
    {
        var (best, fit) = (start, start);
        for (var step = 0; step < MaxNewtonSteps; step++)
        {
            var dots = surface.Device.InnerProducts([data, fit.Waveform], local.Tangents);
            var point = Moved(fit.Point, dots[0] - dots[1] - Parameters.PriorSlope(fit.Point, local.Frame));
            if (Math.Pow(local.Frame.Length(point - fit.Point), 2) < Tolerance)
            {
                return (best, fit.Cost < best.Cost + Tolerance);
            }

            if (surface.TryAt(point) is not { } waveform)
            {
                break;
            }

            fit = Score(point, waveform);
            best = fit.Cost < best.Cost ? fit : best;
        }

        return (best, false);
    }

    /// <summary>A point after one Newton step of the other parameters, inside the prior.</summary>
    private double[] Moved(double[] point, double[] slope)
    {
        var held = local.Frame.UnitRows.Row(parameter);
        var curvature = Matrix<double>.Build.DenseIdentity(point.Length) + Stiffness * held.OuterProduct(held);
        return Parameters.Prior.Clamp(point + local.Frame.Axes * local.Frame.BoundedStep(curvature, slope, point, Parameters.Prior));
    }

    /// <summary>How the best fit moves for a unit change of the parameter, to first order.</summary>
    private double[] Heading() => 1 / local.Frame.Sigmas[parameter] * (local.Frame.Axes * local.Frame.UnitRows.Row(parameter).ToArray());

    private Fit Score(double[] point, double[] waveform) =>
        new(point, waveform, data.SquaredDistanceTo(waveform) + Parameters.PriorPulls(point).NormSquared);

    private sealed record Fit(double[] Point, double[] Waveform, double Cost);
}
