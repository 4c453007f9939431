namespace Wavemend.Waveforms.Emri.Orbits;

/// <summary>The boundary between stable and plunging orbits: the largest p at which V(1 + e) = 0 (Stein and Warburton 2020).</summary>
/// <remarks>As in FastEMRIWaveforms, the signed Y stands for the cosine of the orbit's highest latitude, without conversion.</remarks>
internal static class Separatrix
{
    /// <summary>Every orbit is stable here, whatever its spin and shape.</summary>
    private const double AlwaysStable = 13;

    /// <summary>V has further roots below the separatrix. Shrinking p − 1 by this factor at a time steps over none.</summary>
    private const double Shrink = 0.95;

    public static double At(double a, double e, double y) => Bisection.Boundary(p => IsOutside(a, new(p, e, y)), AlwaysStable, 1);

    /// <summary>Whether p exceeds the separatrix. This is much cheaper than finding it.</summary>
    public static bool IsOutside(double a, Orbit orbit)
    {
        if (!(orbit.P > 1))
        {
            return false;
        }

        for (var p = 1 + (AlwaysStable - 1) * Shrink; p > orbit.P; p = 1 + (p - 1) * Shrink)
        {
            if (!IsStable(a, orbit with { P = p }))
            {
                return false;
            }
        }

        return IsStable(a, orbit);
    }

    private static bool IsStable(double a, Orbit orbit)
    {
        var sineSquared = 1 - orbit.Y * orbit.Y;
        var (energy, j) = new TurningPoints(a, orbit, a * a * sineSquared).Solve();
        var carter = sineSquared * (a * a * (1 - energy * energy) + j * j);
        return new Geodesic(a, orbit, energy, orbit.Y * j, carter).PeriapsisPotential > 0;
    }
}
