namespace Wavemend.Waveforms.Emri.Constellations;

/// <summary>Keplerian orbits to first order in their eccentricity, where the three arms keep one length.</summary>
/// <remarks>They are those of LISA Orbits (Bayle et al.), with the constellation at ecliptic longitude 0 at time 0.</remarks>
internal sealed class EqualArms : IConstellation
{
    private const double Radius = Seconds.PerAstronomicalUnit;

    private static readonly double RadiansPerSecond = Math.Sqrt(Seconds.PerSolarMass / (Radius * Radius * Radius));
    private static readonly double Offset = Seconds.PerArm / Math.Sqrt(12);
    private static readonly (double Sin, double Cos)[] Places = [(0, 1), Math.SinCos(Math.Tau / 3), Math.SinCos(2 * Math.Tau / 3)];

    public Direction Position(int spacecraft, double seconds)
    {
        var (s, c) = Math.SinCos(RadiansPerSecond * seconds);
        var (sin, cos) = Places[spacecraft];
        return new(
            Radius * c + Offset * (s * c * sin - (1 + s * s) * cos),
            Radius * s + Offset * (s * c * cos - (1 + c * c) * sin),
            -Math.Sqrt(3) * Offset * (c * cos + s * sin));
    }
}
