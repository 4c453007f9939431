using System.Numerics;

namespace Wavemend.Waveforms.Emri.Synthesis;

/// <summary>How LISA sees a source: the fixed angles of the view, and the response of the moving constellation.</summary>
/// <remarks>
/// The response is the long-wavelength one of Cutler (1998), written with vectors in place of its angles. It then has no
/// singularity when the source passes over the constellation's pole.
/// </remarks>
internal sealed class Viewpoint
{
    private const double HalfRootThree = 0.8660254037844386;

    private readonly Direction sky, alongSpin, acrossSpin;
    private readonly double orbitSeconds;

    /// <param name="orbitSeconds">The time that the constellation has been in orbit at t = 0.</param>
    public Viewpoint(EmriSource source, double orbitSeconds)
    {
        var (spin, normal) = (source.SpinAxis, source.Sky.Cross(source.SpinAxis));
        (sky, this.orbitSeconds) = (source.Sky, orbitSeconds);
        acrossSpin = normal.Unit();
        alongSpin = acrossSpin.Cross(sky);
        (SpinCosine, SpinSine) = (sky.Dot(spin), normal.Length);
        SightAzimuth = Math.Atan2(normal.Z, spin.Cross(normal).Z);
    }

    /// <summary>σ = n̂·ŝ.</summary>
    public double SpinCosine { get; }

    /// <summary>ρ = √(1 − σ²).</summary>
    public double SpinSine { get; }

    /// <summary>α₀, the azimuth of the line of sight around the spin.</summary>
    public double SightAzimuth { get; }

    /// <summary>G = (√3/2)(F₊ − iF×) of each channel, whose strain is Re(G·(h₊ + ih×)), and the wave's lead over the Sun.</summary>
    public (Complex First, Complex Second, double LeadSeconds) ResponseAt(double seconds)
    {
        var (sin, cos) = Math.SinCos(Math.Tau * (seconds + orbitSeconds) / Seconds.PerYear);
        var backward = Polarisation(new(sin, -cos, 0));
        var upward = Polarisation(new(cos / 2, sin / 2, HalfRootThree));

        // The constellation's own axes turn once a year against its orbit.
        var (x, y) = (cos * backward - sin * upward, sin * backward + cos * upward);
        var lead = Seconds.PerAstronomicalUnit * (sky.X * cos + sky.Y * sin);
        return (HalfRootThree / 2 * (x * x - y * y), HalfRootThree * x * y, lead);
    }

    private Complex Polarisation(Direction axis) => new(axis.Dot(acrossSpin), -axis.Dot(alongSpin));
}
