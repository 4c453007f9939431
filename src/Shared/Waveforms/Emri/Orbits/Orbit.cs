namespace Wavemend.Waveforms.Emri.Orbits;

/// <summary>The shape of a bound orbit.</summary>
/// <param name="P">The semi-latus rectum, in units of the total mass.</param>
/// <param name="E">The eccentricity.</param>
/// <param name="Y">The cosine of the inclination, L/√(L² + Q).</param>
internal readonly record struct Orbit(double P, double E, double Y)
{
    /// <summary>u₁, the inverse radius of the outer turning point.</summary>
    public double Apoapsis => (1 - E) / P;

    /// <summary>u₂, the inverse radius of the inner turning point.</summary>
    public double Periapsis => (1 + E) / P;
}

/// <summary>A phase or an angular frequency for each of the motions in φ, θ and r.</summary>
internal readonly record struct Motions(double Azimuthal, double Polar, double Radial);
