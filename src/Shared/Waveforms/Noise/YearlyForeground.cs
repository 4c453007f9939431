using Wavemend.Waveforms.Emri;
using Wavemend.Waveforms.Emri.Constellations;
using Wavemend.Waveforms.Signals;

namespace Wavemend.Waveforms.Noise;

/// <summary>
/// The factor by which the Galactic foreground rises and falls as LISA's antenna pattern sweeps over the Galaxy. It serves any built-in
/// curve, at the long wavelengths of the foreground, and its mean over a year is 1.
/// </summary>
/// <remarks>
/// Unpolarised waves from a direction n give a detector tensor D the power tr(PDPD) − ½·tr(PD)², with P = 1 − nn. That is summed over
/// a Galaxy of a Gaussian bulge and an exponential disc, each binary weighed by 1/distance².
/// </remarks>
internal static class YearlyForeground
{
    /// <summary>The ending that makes a curve with the foreground vary through the year.</summary>
    public const string Suffix = "-yearly";

    /// <summary>The noise is defined by its values a week apart.</summary>
    public const double StepSeconds = Seconds.PerYear / Weeks;

    private const int Weeks = 52;

    /// <summary>In kpc. Binaries nearer than the last are loud enough to be fitted one by one.</summary>
    private const double SunRadius = 8.2, BulgeRadius = 0.5, DiscRadius = 2.5, DiscHeight = 0.2, Nearest = 1;

    /// <summary>The bulge's share of the density at the Galaxy's centre.</summary>
    private const double BulgeShare = 0.25;

    private static readonly Direction Centre = Ecliptic(266.840, -5.536), Pole = Ecliptic(180.023, 29.811);
    private static readonly Lazy<(Direction Sky, double Weight)[]> Galaxy = new(Columns);
    private static readonly EqualArms Orbits = new();

    public static IReadOnlyList<string> Names { get; } =
        [.. NoiseCurves.Names.Where(name => name.EndsWith(NoiseCurves.WithConfusion, StringComparison.Ordinal))
            .Select(name => name + Suffix)];

    /// <summary>The factor in each week of the year, from when the constellation is at ecliptic longitude 0.</summary>
    /// <param name="channel">One that is not I, II, X, Y, Z, A or E gets the mean of I and II.</param>
    public static double[] Factors(string channel)
    {
        double[] powers = [.. Enumerable.Range(0, Weeks).Select(week => Tensors(channel, week * StepSeconds).Sum(Power))];
        var mean = powers.Average();
        return Array.ConvertAll(powers, power => power / mean);
    }

    /// <summary>Each tensor is Σ c·uu over some unit vectors u.</summary>
    private static IEnumerable<(double Weight, Direction Axis)[]> Tensors(string channel, double seconds)
    {
        Direction Arm(int from) => (Orbits.Position((from + 1) % 3, seconds) - Orbits.Position(from, seconds)).Unit();

        // The Michelson channel of a spacecraft is the arm that leaves it, less the arm that arrives.
        double[][] michelson = [[1, 0, -1], [-1, 1, 0], [0, -1, 1]];
        double[][] independent = [.. michelson.Select(weights => weights.ToArray())];
        TdiChannels.ToAet(independent[0], independent[1], independent[2]);
        var place = TdiChannels.Correlated.Concat(TdiChannels.Independent.Take(2)).ToList().IndexOf(channel);
        if (place >= 0)
        {
            return [[.. michelson.Concat(independent).ElementAt(place).Select((weight, arm) => (weight, Arm(arm)))]];
        }

        // The axes of the strain channels turn once a year against the orbit (Cutler 1998).
        var (sin, cos) = Math.SinCos(Math.Tau * seconds / Seconds.PerYear);
        Direction backward = new(sin, -cos, 0), upward = new(cos / 2, sin / 2, Math.Sqrt(3) / 2);
        var (x, y) = (cos * backward - sin * upward, sin * backward + cos * upward);
        (double, Direction)[] first = [(1, x), (-1, y)], second = [(1, (x + y).Unit()), (-1, (x - y).Unit())];
        return channel switch { "I" => [first], "II" => [second], _ => [first, second] };
    }

    private static double Power((double Weight, Direction Axis)[] tensor) => Galaxy.Value.Sum(column =>
    {
        double squares = 0, trace = 0;
        foreach (var (weight, axis) in tensor)
        {
            trace += weight * (1 - Math.Pow(axis.Dot(column.Sky), 2));
            foreach (var (otherWeight, other) in tensor)
            {
                squares += weight * otherWeight * Math.Pow(axis.Dot(other) - axis.Dot(column.Sky) * other.Dot(column.Sky), 2);
            }
        }

        return column.Weight * (squares - trace * trace / 2);
    });

    /// <summary>∫ρ dr·dΩ for each line of sight, in Galactic longitude and latitude.</summary>
    private static (Direction, double)[] Columns()
    {
        const int Longitudes = 120, Latitudes = 20, Distances = 300;
        const double LatitudeStep = Math.PI / 180, DistanceStep = 0.1;
        return
        [
            .. from i in Enumerable.Range(0, Longitudes)
            from j in Enumerable.Range(-Latitudes, 2 * Latitudes + 1)
            let sight = Direction.FromAngles(Math.PI / 2 - j * LatitudeStep, Math.Tau * i / Longitudes)
            let column = Enumerable.Range(0, Distances)
                .Sum(k => Density((Nearest + k * DistanceStep) * sight - new Direction(SunRadius, 0, 0)))
            select (sight.X * Centre + sight.Y * Pole.Cross(Centre) + sight.Z * Pole, column * Math.Cos(j * LatitudeStep)),
        ];
    }

    private static double Density(Direction place) => BulgeShare * Math.Exp(-place.Dot(place) / (BulgeRadius * BulgeRadius))
        + (1 - BulgeShare) * Math.Exp(-double.Hypot(place.X, place.Y) / DiscRadius) / Math.Pow(Math.Cosh(place.Z / DiscHeight), 2);

    private static Direction Ecliptic(double longitudeDegrees, double latitudeDegrees) =>
        Direction.FromAngles(double.DegreesToRadians(90 - latitudeDegrees), double.DegreesToRadians(longitudeDegrees));
}
