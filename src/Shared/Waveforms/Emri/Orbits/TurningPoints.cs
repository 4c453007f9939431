using System.Runtime.CompilerServices;
using Wavemend.Numerics.Vectors;

namespace Wavemend.Waveforms.Emri.Orbits;

/// <summary>fE² − 2gEJ − hJ² − d = 0, which both turning points of a Kerr geodesic solve.</summary>
/// <remarks>f, g, h and d are polynomials in u = 1/r. Schmidt (2002, gr-qc/0202090).</remarks>
internal readonly struct TurningPoints
{
    private readonly Orbit orbit;
    private readonly Quartic f, g, h, d;

    /// <param name="tilt">0 if the orbit's Y is L/√(L² + Q), and a²(1 − Y²) if it is the cosine of the highest latitude.</param>
    public TurningPoints(double a, Orbit orbit, double tilt = 0)
    {
        this.orbit = orbit;
        f = new(1, 0, a * a + tilt, 2 * (a * a - tilt), a * a * tilt);
        g = new(0, 0, 0, 2 * a * orbit.Y, 0);
        h = new(0, 0, 1, -2, a * a * (1 - orbit.Y * orbit.Y));
        d = new(1, -2, a * a + tilt, -2 * tilt, a * a * tilt);
    }

    /// <summary>The energy E and J = L/Y, from the mean and the divided difference of the equation at the two points.</summary>
    [MethodImpl(Compile.HotLoop)]
    public (double Energy, double J) Solve()
    {
        var (u1, u2) = (orbit.Apoapsis, orbit.Periapsis);
        var (fMean, gMean, hMean, dMean) = (f.Mean(u1, u2), g.Mean(u1, u2), h.Mean(u1, u2), d.Mean(u1, u2));
        var dSlope = d.Slope(u1, u2);
        var fCross = f.Slope(u1, u2) * dMean - fMean * dSlope;
        var gCross = g.Slope(u1, u2) * dMean - gMean * dSlope;
        var hCross = h.Slope(u1, u2) * dMean - hMean * dSlope;
        var ratio = fCross / (gCross + Math.Sqrt(gCross * gCross + fCross * hCross));
        var energy = Math.Sqrt(dMean / (fMean - 2 * gMean * ratio - hMean * ratio * ratio));
        return (energy, ratio * energy);
    }

    /// <summary>How fast the turning point at <paramref name="u"/> moves when E and J change at these rates.</summary>
    public double Drift(double u, double energy, double j, double energyRate, double jRate) =>
        -2 * ((f.At(u) * energy - g.At(u) * j) * energyRate - (g.At(u) * energy + h.At(u) * j) * jRate)
        / (f.Slope(u, u) * energy * energy - 2 * g.Slope(u, u) * energy * j - h.Slope(u, u) * j * j - d.Slope(u, u));

    private readonly record struct Quartic(double C0, double C1, double C2, double C3, double C4)
    {
        [MethodImpl(Compile.Inline)]
        public double At(double u) => C0 + u * (C1 + u * (C2 + u * (C3 + u * C4)));

        [MethodImpl(Compile.Inline)]
        public double Mean(double u1, double u2) => (At(u1) + At(u2)) / 2;

        /// <summary>The divided difference, expanded so that it is the derivative where the points meet.</summary>
        [MethodImpl(Compile.Inline)]
        public double Slope(double u1, double u2) => C1 + (u1 + u2) * (C2 + C4 * (u1 * u1 + u2 * u2)) + C3 * (u1 * u1 + u1 * u2 + u2 * u2);
    }
}
