using Wavemend.Inference.Jobs;
using Wavemend.Inference.Geometry;

namespace Wavemend.Inference.Sampling.Outlines;

/// <summary>A posterior followed from its peak one way along one parameter, with the others refitted at each station.</summary>
/// <remarks>
/// The parameter's marginal density at a station is the posterior there times the volume that the other parameters have (Laplace's
/// approximation). Its log is taken as a parabola up to the first station, and as straight between the later ones.
/// </remarks>
/// <param name="Stations">The peak, and then outward.</param>
internal sealed record Line(int Parameter, IReadOnlyList<Station> Stations)
{
    /// <summary>Between two stations the density changes by up to e¹⁰⁰, and these steps give its integral to some percent.</summary>
    private const int Steps = 32;

    private Station Top => Stations[0];

    /// <summary>+1 if the parameter rises along the line, and otherwise −1.</summary>
    public int Way => Stations[^1].Point[Parameter] > Top.Point[Parameter] ? 1 : -1;

    public static Line From(NamedArrays arrays)
    {
        var frames = arrays.Rows("frames").Chunk(arrays.Row("points").Length).Select(Frame.FromRows);
        var stations = arrays.Rows("points").Zip(frames, arrays.Row("heights"));
        return new((int)arrays.Number("parameter"), [.. stations.Select(at => new Station(at.First, at.Second, at.Third))]);
    }

    public NamedArrays ToArrays() => new NamedArrays()
        .Add("parameter", Parameter)
        .Add("points", Stations.Select(station => station.Point).ToArray())
        .Add("frames", Stations.SelectMany(station => station.Frame.Rows).ToArray())
        .Add("heights", Stations.Select(station => station.Height).ToArray());

    /// <summary>How far a station is from the peak, in the parameter's σ there.</summary>
    public double Sigmas(Station station) => Math.Abs(station.Point[Parameter] - Top.Point[Parameter]) / Top.Frame.Sigmas[Parameter];

    /// <summary>The log of the marginal density at a station, over that at the peak.</summary>
    public double LogMarginal(Station station) => station.Height + LogVolumeOfOthers(station) - LogVolumeOfOthers(Top);

    /// <summary>The mass from a distance in σ to the line's end. A whole Gaussian peak has 1, and so ½ on each line.</summary>
    public double MassBeyond(double sigmas)
    {
        var mass = 0.0;
        foreach (var (inner, outer) in Stations.Zip(Stations.Skip(1)).Where(pair => Sigmas(pair.Second) > sigmas))
        {
            var length = Sigmas(outer) - Sigmas(inner);
            var skipped = Math.Max(0, (sigmas - Sigmas(inner)) / length);
            var power = ReferenceEquals(inner, Top) ? 2 : 1;
            var (innerLog, outerLog) = (LogMarginal(inner), LogMarginal(outer));
            mass += (1 - skipped) * length * Enumerable.Range(0, Steps).Average(step =>
                Math.Exp(double.Lerp(innerLog, outerLog, Math.Pow(double.Lerp(skipped, 1, (step + 0.5) / Steps), power))));
        }

        return mass / Math.Sqrt(Math.Tau);
    }

    private double LogVolumeOfOthers(Station station) => station.Frame.LogVolume - Math.Log(station.Frame.Sigmas[Parameter]);
}
