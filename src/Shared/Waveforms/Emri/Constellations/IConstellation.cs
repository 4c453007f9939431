namespace Wavemend.Waveforms.Emri.Constellations;

/// <summary>The orbits of LISA's three spacecraft.</summary>
internal interface IConstellation
{
    /// <summary>Where spacecraft 0, 1 or 2 is, in light-seconds from the Sun along ecliptic axes.</summary>
    /// <param name="seconds">The time on the orbits' own clock.</param>
    Direction Position(int spacecraft, double seconds);
}
