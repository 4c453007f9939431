using Wavemend.Faults;
using Wavemend.Waveforms.Emri.Orbits;
using Wavemend.Waveforms.Models;

namespace Wavemend.Waveforms.Emri;

/// <summary>The parameters of an extreme-mass-ratio inspiral, checked and put in the form that the formulas use.</summary>
internal sealed class EmriSource
{
    /// <summary>The flux series hold coth(πa/√(1 − a²)), so a smaller spin is raised to this.</summary>
    private const double LeastSpin = 1e-6;

    /// <summary>The polarisation axes follow the spin's projection on the sky, which must be at least this long.</summary>
    private const double LeastProjection = 1e-6;

    /// <param name="values">In the order of <see cref="Parameters"/>.</param>
    /// <exception cref="InvalidInputException">They describe no source.</exception>
    public EmriSource(ReadOnlySpan<double> values)
    {
        RequireRanges(values);
        var (large, small, a, p, e) = (values[0], values[1], values[2], values[3], values[4]);
        var y = a < 0 ? -values[5] : values[5];
        MassSeconds = (large + small) * Seconds.PerSolarMass;
        MassRatio = large * small / ((large + small) * (large + small));
        Spin = Math.Max(Math.Abs(a), LeastSpin);
        Start = new(p, e, y);
        DistanceSeconds = values[6] * Seconds.PerGigaparsec;
        Sky = Direction.FromAngles(values[7], values[8]);
        SpinAxis = Direction.FromAngles(values[9], values[10]);
        Phases = new((y == -1 ? -values[11] : values[11]) % Math.Tau, values[12] % Math.Tau, values[13] % Math.Tau);
        if (small > large)
        {
            throw new InvalidInputException("mu", $"{small} exceeds M = {large}", "Give the larger mass as M.");
        }

        if (Sky.Cross(SpinAxis).Length < LeastProjection)
        {
            throw new InvalidInputException(
                "qK",
                "the spin (qK, phiK) lies along the line of sight (qS, phiS), where the polarisation axes are undefined",
                $"Turn either direction by more than {LeastProjection} rad.");
        }
    }

    public static IReadOnlyList<ModelParameter> Parameters { get; } =
    [
        new("M", 1e4, 1e8),
        new("mu", 0.01, 1e5),
        new("a", -0.999, 0.999),
        new("p0", 1.1, 200),
        new("e0", 0, 0.8),
        new("Y0", -1, 1),
        new("dist", 1e-6, 1e3),
        new("qS", 0, Math.PI),
        Angle("phiS"),
        new("qK", 0, Math.PI),
        Angle("phiK"),
        Angle("Phi_phi0"),
        Angle("Phi_theta0"),
        Angle("Phi_r0"),
    ];

    /// <summary>m, the total mass.</summary>
    public double MassSeconds { get; }

    /// <summary>η, the symmetric mass ratio.</summary>
    public double MassRatio { get; }

    /// <summary>a, always positive: a negative one is taken as the opposite inclination.</summary>
    public double Spin { get; }

    public Orbit Start { get; }

    public Motions Phases { get; }

    public double DistanceSeconds { get; }

    /// <summary>n̂, towards the source.</summary>
    public Direction Sky { get; }

    /// <summary>ŝ, along the spin.</summary>
    public Direction SpinAxis { get; }

    /// <summary>Such an orbit stays in the equator. Its plane does not precess, and Φ_φ stands in for its Φ_θ.</summary>
    public bool IsEquatorial => Math.Abs(Start.Y) == 1;

    /// <summary>A = (ηm/distance)·|mΩ_φ|^(2/3), the unit of a <see cref="Synthesis.Harmonic"/>.</summary>
    public double AmplitudeAt(Motions frequencies)
    {
        var speed = Math.Cbrt(frequencies.Azimuthal * MassSeconds);
        return MassRatio * MassSeconds / DistanceSeconds * speed * speed;
    }

    private static ModelParameter Angle(string name) => new(name, double.NegativeInfinity, double.PositiveInfinity, Math.Tau);

    private static void RequireRanges(ReadOnlySpan<double> values)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(values.Length, Parameters.Count);
        List<InputFault> faults = [];
        for (var i = 0; i < values.Length; i++)
        {
            var (name, low, high, _) = Parameters[i];
            if (!double.IsFinite(values[i]) || values[i] < low || values[i] > high)
            {
                faults.Add(new(name, $"{values[i]} is outside the model's range", $"Give a finite number from {low} to {high}."));
            }
        }

        InvalidInputException.ThrowIfAny(faults);
    }
}
