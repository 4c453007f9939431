using System.Numerics;

namespace Wavemend.Waveforms.Emri.Synthesis;

/// <summary>The long-wavelength response of LISA's moving constellation to a source.</summary>
/// <remarks>
/// It is that of Cutler (1998), written with vectors in place of its angles. It then has no singularity when the source passes over
/// the constellation's pole.
/// </remarks>
/// <param name="orbitSeconds">The time that the constellation has been in orbit at t = 0.</param>
internal sealed class Viewpoint(EmriSource source, double orbitSeconds)
{
    private const double HalfRootThree = 0.8660254037844386;

    public Sightline Sightline { get; } = new(source);

    /// <summary>G = (√3/2)(F₊ − iF×) of each channel, whose strain is Re(G·(h₊ + ih×)), and the wave's lead over the Sun.</summary>
    public (Complex First, Complex Second, double LeadSeconds) ResponseAt(double seconds)
    {
        var (sin, cos) = Math.SinCos(Math.Tau * (seconds + orbitSeconds) / Seconds.PerYear);
        var backward = Sightline.Polarisation(new(sin, -cos, 0));
        var upward = Sightline.Polarisation(new(cos / 2, sin / 2, HalfRootThree));

        // The constellation's own axes turn once a year against its orbit.
        var (x, y) = (cos * backward - sin * upward, sin * backward + cos * upward);
        var lead = Seconds.PerAstronomicalUnit * (Sightline.Sky.X * cos + Sightline.Sky.Y * sin);
        return (HalfRootThree / 2 * (x * x - y * y), HalfRootThree * x * y, lead);
    }
}
