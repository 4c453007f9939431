using Wavemend.Inference.Geometry;
using Wavemend.Inference.Sampling;
using Wavemend.Inference.Sampling.Outlines;
using Wavemend.Numerics.Algebra;

namespace Wavemend.Inference.Search;

/// <summary>Parts the prior among peaks, so that each point counts once. A point goes with the station that explains it best.</summary>
internal sealed class Territories
{
    /// <summary>In σ. No sampler strays this far from its peak's stations, so peaks further apart need no border.</summary>
    private const double BorderSigmas = 100;

    /// <summary>In σ. Peaks this near share a valley with mass in it, in which neither is Gaussian.</summary>
    private const double TouchingSigmas = 10;

    /// <summary>A station within this many σ of another peak has stepped over the barrier, unless that peak is far wider.</summary>
    private const double TrespassSigmas = 3, LogFarWider = 2;

    private readonly PeriodCell[] cells;
    private readonly Footprint[] footprints;

    public Territories(IReadOnlyList<Outline> outlines, ParameterSpace parameters)
    {
        cells = [.. outlines.Select(outline => parameters.Cell(outline.Top.Point, outline.Top.Frame))];
        Outlines = [.. outlines.Select((outline, own) => outline.While(station => !outlines.Index().Any(other =>
            other.Index != own
            && Distance(other.Index, other.Item.Top, station.Point) < TrespassSigmas
            && other.Item.Top.Frame.LogVolume < station.Frame.LogVolume + LogFarWider)))];
        footprints = [.. Outlines.Select(outline => new Footprint(outline.Stations, parameters))];
    }

    /// <summary>Each peak's outline, ended where it reaches another peak.</summary>
    public IReadOnlyList<Outline> Outlines { get; }

    /// <summary>Whether a point is a peak's own. Null if no other peak is near enough to dispute any.</summary>
    public Func<double[], bool>? Of(int peak)
    {
        int[] claimants = [.. Enumerable.Range(0, cells.Length).Where(other => other == peak || Gap(peak, other) < BorderSigmas)];
        return claimants.Length == 1 ? null : point => claimants.MinBy(claimant => footprints[claimant].Explain(point).Misfit) == peak;
    }

    /// <summary>Whether a peak shares a valley that holds mass with another.</summary>
    public bool Touches(int peak) => Enumerable.Range(0, cells.Length)
        .Any(other => other != peak && Distance(peak, Outlines[peak].Top, Outlines[other].Top.Point) < TouchingSigmas);

    private double Gap(int one, int other) => Math.Min(
        Outlines[one].Stations.Min(station => footprints[other].DistanceTo(station.Point)),
        Outlines[other].Stations.Min(station => footprints[one].DistanceTo(station.Point)));

    private double Distance(int peak, Station station, double[] point) => station.Frame.Length(cells[peak].Into(point) - station.Point);
}
