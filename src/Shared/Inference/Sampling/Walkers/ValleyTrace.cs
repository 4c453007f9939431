using Wavemend.Inference.Geometry;
using Wavemend.Numerics.Algebra;
using Wavemend.Numerics.Optimisers;
using Wavemend.Waveforms.Models;

namespace Wavemend.Inference.Sampling.Walkers;

/// <summary>Follows a posterior's valley from the peak both ways along its loosest axis.</summary>
/// <remarks>
/// Walkers that all start at the peak can look settled at a third of the true width. Started along the trace, they only have to contract.
/// </remarks>
internal sealed class ValleyTrace(Posterior posterior)
{
    /// <summary>In σ. The bend is measured close in, where even a very curved valley is still a parabola.</summary>
    public const double BendStep = 0.01;

    private const int MaxStationsEachWay = 30;

    /// <summary>The trace ends where the log-posterior has fallen by this, which is 4σ in a Gaussian.</summary>
    private const double Depth = 8;

    /// <summary>The longest stride, in local σ.</summary>
    private const double MaxStride = 0.7;

    /// <summary>A stride of this over √bend leaves the floor by about 2σ, from where Newton steps return to it.</summary>
    private const double BentStride = 3;

    private const int NewtonSteps = 2;

    private readonly Surface surface = posterior.Model.Surface;
    private readonly Box prior = posterior.Parameters.Prior;

    public IReadOnlyList<Station> Stations()
    {
        var top = new Station(posterior.Peak.Centre, posterior.Peak.Frame, 0);
        return [top, .. Follow(top, top.Frame.Axis(0)), .. Follow(top, -1 * top.Frame.Axis(0))];
    }

    private List<Station> Follow(Station from, double[] heading)
    {
        var (stations, scales) = (new List<Station>(), from.Frame.Sigmas);
        try
        {
            for (var ended = false; !ended && from.Height > -Depth && stations.Count < MaxStationsEachWay;)
            {
                var way = (from.Frame.Axis(0) / scales).Dot(heading / scales) < 0 ? -1 : 1;
                var stride = Math.Min(MaxStride, BentStride / Math.Sqrt(surface.Bends(from.Point, from.Frame, BendStep, axes: 1)[0]));
                heading = way * from.Frame.Axis(0);
                var next = Settle(from.Frame.Into(prior, from.Point + stride * heading), from.Frame);

                if (!posterior.Supports(next.Point))
                {
                    break;
                }

                // The prior has ended the valley if it takes away half of the stride.
                ended = way * (from.Frame.Inverse * (next.Point - from.Point))[0] < stride / 2;
                stations.Add(from = next);
            }
        }
        catch (WaveformException)
        {
            // The valley ends where the model does. The walkers count such points, and the verdict reports them.
        }

        return stations;
    }

    /// <summary>Moves a point to the valley's floor along every local axis but the first.</summary>
    private Station Settle(double[] point, Frame nearby)
    {
        var (frame, tangents) = FisherFrame.Find(surface, point, nearby);
        var curvature = surface.Fisher(tangents) + frame.Stiffness(posterior.Parameters.PriorSigmas);
        curvature[0, 0] += 1e4; // holds the first axis still, unless a bound leaves no other way
        for (var step = 0; step < NewtonSteps; step++)
        {
            var slope = tangents.Dots(posterior.Data - surface.At(point));
            point = prior.Clamp(point + frame.Axes * frame.BoundedStep(curvature, slope, point, prior));
        }

        var logPrior = posterior.Parameters.LogPrior(point) - posterior.Parameters.LogPrior(posterior.Peak.Centre);
        var height = (posterior.NoisePower - surface.At(point).SquaredDistanceTo(posterior.Data)) / 2;
        return new Station(point, frame, height + (double.IsFinite(logPrior) ? logPrior : 0));
    }
}
