using Wavemend.Inference.Corrections;
using Wavemend.Inference.Geometry;
using Wavemend.Numerics.Algebra;
using Wavemend.Numerics.Optimisers;

namespace Wavemend.Inference.Sampling;

/// <summary>A model's best fit to the data, with its waveform and the Fisher frame there.</summary>
internal sealed record Peak(double[] Centre, double[] Waveform, Frame Frame, double[][] Tangents)
{
    /// <summary>In marginal σ. A correction learned at one place is not followed further than this without a new accurate call.</summary>
    private const double Reach = 10;

    /// <summary>A fit that moves less than this, in σ along any axis, keeps the frame of its start.</summary>
    private const double UnmovedSigmas = 1e-3;

    /// <summary>Climbs from a start to the nearest peak inside the prior.</summary>
    /// <param name="nearby">A frame from a point nearby, if there is one.</param>
    public static Peak Find(CorrectedModel model, double[] data, double[] start, Frame? nearby)
    {
        var (surface, parameters) = (model.Surface, model.Space.Parameters);
        var local = FisherFrame.Find(surface, start, nearby);
        var inside = local.Frame.Into(parameters.Prior, start);
        var box = parameters.Prior.Intersect(Box.Around(inside, Reach * local.Frame.Sigmas));
        var best = new GaussNewton(surface.Append(parameters.PriorPulls), [.. data, .. new double[start.Length]], local.Frame, box).From(inside);
        if ((local.Frame.Inverse * (best.Point - start)).Norm > UnmovedSigmas)
        {
            local = FisherFrame.Find(surface, best.Point, local.Frame);
        }

        return new Peak(best.Point, best.Vector[..data.Length], local.Frame, local.Tangents);
    }

    /// <summary>A peak that was found before.</summary>
    public static Peak At(CorrectedModel model, double[] centre, Frame frame) =>
        new(centre, model.Surface.At(centre), frame, model.Surface.Tangents(centre, frame));
}
