using Wavemend.Inference.Geometry;
using Wavemend.Inference.Training;
using Wavemend.Numerics.Algebra;

namespace Wavemend.Inference.Search;

/// <summary>An image of a peak that fits far better than its distance suggests, and yet is no peak of the approximate model.</summary>
/// <remarks>The approximate model nearly has a symmetry there. If the accurate model has it fully, it has a second peak.</remarks>
/// <param name="Place">The image, with the approximate model's residual.</param>
internal sealed record Shoulder(FoundPeak Source, ImageMap Map, FoundPeak Place)
{
    /// <summary>A point with less excess is part of the sampled posterior, where held-out calls test the correction.</summary>
    private const double LeastExcess = 10;

    /// <summary>A shoulder has less than this share of the excess that a Gaussian peak has at its distance.</summary>
    private const double GaussianShare = 0.25;

    /// <summary>Each shoulder costs an accurate call, so only the highest of the best few images count.</summary>
    private const int MaxTried = 16, MaxShoulders = 2;

    /// <param name="images">Of the source, best first.</param>
    public static List<Shoulder> Among(
        IEnumerable<(ImageMap Map, double[] Image)> images, FoundPeak source, PeakList list, WaveformSpace space, double[] data) =>
    [
        .. images.Take(MaxTried)
            .Select(each => new Shoulder(
                source, each.Map, new(each.Image, each.Map.Map(source.Frame), data.SquaredDistanceTo(space.Approximate.At(each.Image)))))
            .Where(shoulder => shoulder.Excess > LeastExcess
                && list.IsNear(shoulder.Place.Residual)
                && shoulder.Excess < GaussianShare * Math.Pow(source.DistanceTo(shoulder.Place.Centre, space.Parameters), 2)
                && list.Belongs(new(shoulder.Place.Centre, shoulder.Place.Frame, 0), source))
            .Take(MaxShoulders),
    ];

    private double Excess => Place.Residual - Source.Residual;

    /// <summary>Calls the accurate model at the image of a call on the source, and says whether that fits about as well.</summary>
    public bool HidesAPeak(WhitenedCall onSource, CallLedger ledger, ParameterSpace parameters, double[] data) =>
        Map.IntoPrior(onSource.Point, parameters) is { } image
        && ledger.Make([image], wanted: 1) is [var call]
        && data.SquaredDistanceTo(call.Waveform) - data.SquaredDistanceTo(onSource.Waveform) < Math.Min(LeastExcess, Excess / 2);
}
