using Wavemend.Inference.Geometry;
using Wavemend.Numerics.Algebra;

namespace Wavemend.Inference.Sampling.Outlines;

/// <summary>How well an outline explains a point: by the best of the Gaussians that its stations' frames give.</summary>
/// <remarks>Stations follow a peak's bends and tails, where a distance in the peak's own frame would mean nothing.</remarks>
internal sealed class Footprint(IEnumerable<Station> outline, ParameterSpace parameters)
{
    private readonly (Station Station, PeriodCell Cell)[] stations =
        [.. outline.Select(station => (station, parameters.Cell(station.Point, station.Frame)))];

    /// <summary>−ln of the highest density that a station gives any copy of a point, and that copy.</summary>
    public (double Misfit, double[] Copy) Explain(double[] point) => stations
        .Select(at =>
        {
            var copy = at.Cell.Into(point);
            return (Misfit: Math.Pow(at.Station.Frame.Length(copy - at.Station.Point), 2) / 2 + at.Station.Frame.LogVolume, copy);
        })
        .MinBy(explained => explained.Misfit);

    /// <summary>Whether a point is the best explained of its copies. That counts each period once, however the outline winds.</summary>
    public bool IsOwnCopy(double[] point) => stations[0].Cell.Phases.Count == 0 || Explain(point).Copy.SequenceEqual(point);

    /// <summary>From the nearest station, in its σ.</summary>
    public double DistanceTo(double[] point) => stations.Min(at => at.Station.Frame.Length(at.Cell.Into(point) - at.Station.Point));
}
