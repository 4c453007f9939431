using Wavemend.Inference.Corrections;
using Wavemend.Inference.Geometry;
using Wavemend.Numerics.Algebra;
using Wavemend.Numerics.Optimisers;

namespace Wavemend.Inference.Sampling;

/// <summary>A model's best fit to the data, with its waveform and the Fisher frame there.</summary>
/// <param name="LazyTangents">They cost 2d calls and d waveforms of memory, and a posterior that a chart samples never needs them.</param>
internal sealed record Peak(double[] Centre, double[] Waveform, Frame Frame, Lazy<double[][]> LazyTangents)
{
    /// <summary>While the best waveform has moved no further than this, a peak's chart, outline and population still serve.</summary>
    public const double ReusableMove = 2;

    /// <summary>A fit that moves less than this, in σ, keeps the frame of its start.</summary>
    private const double UnmovedSigmas = 1e-3;

    /// <summary>
    /// A fit that moves more than this, in σ, may have stalled where its frame no longer follows the valley, and goes on.
    /// </summary>
    private const double StaleSigmas = 1;

    private const int MaxClimbs = 6;

    public double[][] Tangents => LazyTangents.Value;

    /// <summary>Climbs from a start to the nearest peak inside the prior.</summary>
    /// <param name="nearby">A frame from a point nearby, if there is one.</param>
    /// <param name="reach">How far it may go, in marginal σ.</param>
    public static Peak Find(CorrectedModel model, double[] data, double[] start, Frame? nearby, double reach = double.PositiveInfinity)
    {
        var surface = model.Surface;
        var parameters = model.Space.Parameters;
        var local = FisherFrame.Find(surface, start, nearby);
        var box = parameters.Prior.Intersect(Box.Around(local.Frame.Into(parameters.Prior, start), reach * local.Frame.Sigmas));
        for (var climb = 1; ; climb++)
        {
            var (best, tangents) = new GaussNewton(surface, data, local.Frame, box) { Pulls = parameters.PriorPulls }
                .WithTangents(local.Frame.Into(box, start), box.Contains(start) ? local.Tangents : null);
            var moved = (local.Frame.Inverse * (best.Point - start)).Norm;
            if (moved > UnmovedSigmas)
            {
                local = FisherFrame.Find(surface, best.Point, local.Frame, known: tangents);
            }

            if (moved < StaleSigmas || climb == MaxClimbs)
            {
                return With(surface, best.Point, best.Vector, local.Frame);
            }

            start = best.Point;
        }
    }

    /// <summary>A peak that was found before.</summary>
    public static Peak At(CorrectedModel model, double[] centre, Frame frame) =>
        With(model.Surface, centre, model.Surface.At(centre), frame);

    private static Peak With(Surface surface, double[] centre, double[] waveform, Frame frame) =>
        new(centre, waveform, frame, new(() => surface.Tangents(centre, frame)));
}
