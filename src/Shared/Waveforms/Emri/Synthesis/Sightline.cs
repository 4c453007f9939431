using System.Numerics;

namespace Wavemend.Waveforms.Emri.Synthesis;

/// <summary>The fixed angles at which the solar system sees a source, whatever the detector.</summary>
internal sealed class Sightline
{
    private readonly Direction alongSpin, acrossSpin;

    public Sightline(EmriSource source)
    {
        var (spin, normal) = (source.SpinAxis, source.Sky.Cross(source.SpinAxis));
        Sky = source.Sky;
        acrossSpin = normal.Unit();
        alongSpin = acrossSpin.Cross(Sky);
        (SpinCosine, SpinSine) = (Sky.Dot(spin), normal.Length);
        Azimuth = Math.Atan2(normal.Z, spin.Cross(normal).Z);
    }

    /// <summary>n̂, towards the source. The wave travels along k = −n̂.</summary>
    public Direction Sky { get; }

    /// <summary>σ = n̂·ŝ.</summary>
    public double SpinCosine { get; }

    /// <summary>ρ = √(1 − σ²).</summary>
    public double SpinSine { get; }

    /// <summary>α₀, the azimuth of the line of sight around the spin.</summary>
    public double Azimuth { get; }

    /// <summary>p·u − iq·u for an axis u, where p = n̂ × ŝ/ρ and q = k × p are the axes of h₊ and h×.</summary>
    public Complex Polarisation(Direction axis) => new(axis.Dot(acrossSpin), -axis.Dot(alongSpin));
}
