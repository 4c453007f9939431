using System.Numerics;
using System.Runtime.CompilerServices;
using Wavemend.Numerics.Vectors;

namespace Wavemend.Waveforms.Emri.Orbits;

/// <summary>A bound geodesic of a Kerr black hole of unit mass and spin <paramref name="A"/>.</summary>
/// <remarks>
/// The frequencies are those of Schmidt (2002) and Fujita and Hikida (2009), as means over an angle ξ in (0, π). The integrands
/// are smooth and periodic, so the midpoint rule converges geometrically and no elliptic integral is needed.
/// </remarks>
/// <param name="L">The angular momentum along the spin.</param>
/// <param name="Q">The Carter constant.</param>
internal readonly record struct Geodesic(double A, Orbit Orbit, double Energy, double L, double Q)
{
    private static readonly double[] RadialCosines = MidpointCosines(64);
    private static readonly double[] PolarCosines = MidpointCosines(8);

    /// <summary>V(1 + e), which falls to zero at the separatrix.</summary>
    public double PeriapsisPotential => Potential().At(1 + Orbit.E);

    /// <summary>w = 1 − E².</summary>
    private double Binding => 1 - Energy * Energy;

    /// <summary>As in FastEMRIWaveforms, an orbit with −1 &lt; Y &lt; 0 is given the geodesic of −Y.</summary>
    public static Geodesic Of(double a, Orbit orbit)
    {
        var y = orbit.Y == -1 ? -1 : Math.Abs(orbit.Y);
        orbit = orbit with { Y = y };
        var (energy, j) = new TurningPoints(a, orbit).Solve();
        return new(a, orbit, energy, y * j, (1 - y * y) * j * j);
    }

    /// <summary>Ω_φ, Ω_θ and Ω_r, per unit of coordinate time.</summary>
    public Motions Frequencies()
    {
        var (radial, polar) = (RadialMeans(), PolarMeans());
        var gamma = radial.Time + polar.Time;
        return new((radial.Azimuth + polar.Azimuth) / gamma, 1 / (polar.Period * gamma), 1 / (radial.Period * gamma));
    }

    private static double[] MidpointCosines(int nodes) =>
        [.. Enumerable.Range(0, nodes).Select(i => Math.Cos(Math.PI * (i + 0.5) / nodes))];

    /// <summary>V(U), where U = 1 + e cos ξ = p/r: the radial potential without its two roots at the turning points.</summary>
    private Quadratic Potential()
    {
        var (p, flatness) = (Orbit.P, 1 - Orbit.E * Orbit.E);
        return new(Binding * p * p, -2 * p * (1 - p * Binding / flatness), A * A * Q * flatness / (p * p));
    }

    /// <summary>With R = √((1 − e²)/V), Δ = r² − 2r + a² and P = E(r² + a²) − aL: ⟨R⟩, ⟨R(r² + a²)P/Δ⟩/⟨R⟩ and ⟨RaP/Δ⟩/⟨R⟩ − aE.</summary>
    [MethodImpl(Compile.HotLoop)]
    private Means RadialMeans()
    {
        var (potential, cosines) = (Potential(), RadialCosines);
        Vector<double> period = default, time = default, azimuth = default;
        for (var i = 0; i < cosines.Length; i += Vector<double>.Count)
        {
            var u = Vector<double>.One + Orbit.E * new Vector<double>(cosines, i);
            var weight = Vector.SquareRoot(Vector.Create(1 - Orbit.E * Orbit.E) / potential.At(u));
            var r = Vector.Create(Orbit.P) / u;
            var ring = r * r + Vector.Create(A * A);
            var dragging = weight * (Energy * ring - Vector.Create(A * L)) / (ring - 2 * r);
            period += weight;
            time += ring * dragging;
            azimuth += dragging;
        }

        var sum = Vector.Sum(period);
        return new(sum / cosines.Length, Vector.Sum(time) / sum, A * (Vector.Sum(azimuth) / sum - Energy));
    }

    /// <summary>
    /// With z² = (Q/Z) cos²ξ, G = √(Z − βz²) and G₁ = √(Z − β): ⟨1/G⟩, aL − a²E⟨(1 − z²)/G⟩/⟨1/G⟩ and
    /// (sign Y − Lβ⟨1/(GG₁(G + G₁))⟩)/⟨1/G⟩.
    /// </summary>
    [MethodImpl(Compile.HotLoop)]
    private Means PolarMeans()
    {
        var beta = A * A * Binding;
        var b = L * L + Q + beta;
        var root = (b + Math.Sqrt(b * b - 4 * beta * Q)) / 2;
        var atPole = Math.Sqrt(root - beta);
        double period = 0, time = 0, azimuth = 0;
        foreach (var cosine in PolarCosines)
        {
            var heightSquared = Q / root * cosine * cosine;
            var g = Math.Sqrt(root - beta * heightSquared);
            period += 1 / g;
            time += (1 - heightSquared) / g;
            azimuth += 1 / (g * atPole * (g + atPole));
        }

        var (nodes, sense) = (PolarCosines.Length, Orbit.Y < 0 ? -1 : 1);
        return new(period / nodes, A * L - A * A * Energy * time / period, (sense * nodes - L * beta * azimuth) / period);
    }

    /// <summary>One motion's period over 2π in Mino time, and its shares of the mean rates of t and φ in that time.</summary>
    private readonly record struct Means(double Period, double Time, double Azimuth);

    private readonly record struct Quadratic(double C0, double C1, double C2)
    {
        public double At(double u) => C0 + u * (C1 + u * C2);

        [MethodImpl(Compile.Inline)]
        public Vector<double> At(Vector<double> u) => Vector.Create(C0) + u * (Vector.Create(C1) + u * C2);
    }
}
