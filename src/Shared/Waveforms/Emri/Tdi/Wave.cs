using System.Numerics;
using System.Runtime.CompilerServices;
using Wavemend.Numerics.Vectors;
using Wavemend.Waveforms.Emri.Orbits;
using Wavemend.Waveforms.Emri.Synthesis;

namespace Wavemend.Waveforms.Emri.Tdi;

/// <summary>An inspiral's wave as it passes the Sun: H = h₊ + ih× at the time τ, which is 0 at the data's first sample.</summary>
/// <param name="PlungeSeconds">Infinite if the plunge comes too late to be seen.</param>
internal sealed record Wave(EmriSource Source, Trajectory Trajectory, int Harmonics, double PlungeSeconds)
{
    /// <summary>A sample holds the wave of at most this long before or after it: the way to the Sun, and round the arms.</summary>
    public const double ReachSeconds = 700;

    /// <summary>The wave fades over this time before a plunge. TDI takes differences, and would alias a sudden stop.</summary>
    public const double FadeSeconds = 1000;

    /// <summary>The first step's polynomials go on to τ &lt; 0, which a shorter step does not bear.</summary>
    private const double ShortestFirstStepSeconds = 300;

    public Sightline Sightline { get; } = new(Source);

    /// <exception cref="InvalidInputException">The source has no inspiral.</exception>
    public static Wave Of(EmriSource source, double blend4Pn, int harmonics, double durationSeconds)
    {
        // A plunge after this time changes no sample, so the waveform does not jump as a plunge moves out of the data.
        var lastSeconds = durationSeconds + ReachSeconds + FadeSeconds;
        var trajectory = Trajectory.Of(source, blend4Pn, lastSeconds);
        return 2 * trajectory.Steps[0].HalfSeconds >= ShortestFirstStepSeconds
            ? new(source, trajectory, harmonics, trajectory.EndSeconds < lastSeconds ? trajectory.EndSeconds : double.PositiveInfinity)
            : throw new InvalidInputException(
                "p0",
                "the orbit changes within minutes of the first sample, which is less than the wave takes from the Sun to LISA",
                "Start the orbit farther out, with data that begin earlier.");
    }

    /// <summary>(Φ_r, 2γ, δ + α₀) from an orbit's phases, or their rates from its frequencies. They make up every mode's phase.</summary>
    [MethodImpl(Compile.Inline)]
    public (double Radial, double Periapsis, double Plane) Angles(Motions motions)
    {
        var polar = Source.IsEquatorial ? motions.Azimuthal : motions.Polar;
        return (motions.Radial, 2 * (polar - motions.Radial), motions.Azimuthal - polar);
    }

    /// <summary>What turns the third of the <see cref="Angles"/> into δ.</summary>
    public double PlaneOffset => Source.IsEquatorial ? Math.PI / 2 : -Sightline.Azimuth;

    /// <summary>H = ½U₋²W + ½U₊²W* + U₀²C, as in <see cref="BlockSampler{T}"/> but with no Doppler term.</summary>
    [MethodImpl(Compile.HotLoop)]
    public Complex At(double seconds)
    {
        var fade = Smoothstep.At((PlungeSeconds - seconds) / FadeSeconds);
        if (fade == 0)
        {
            return 0;
        }

        var step = StepAt(seconds);
        var x = (seconds - step.StartSeconds) / step.HalfSeconds - 1;
        var orbit = step.OrbitAt(x);
        var angles = Angles(step.PhasesAt(x));
        Complex radial = Complex.FromPolarCoordinates(1, angles.Radial), harmonic = 1, w = 0;
        var c = 0.0;
        for (var n = 1; n <= Harmonics; n++)
        {
            var (forward, backward, breathing) = Harmonic.Of(n, orbit.E);
            harmonic *= radial;
            w += forward * harmonic + backward * Complex.Conjugate(harmonic);
            c += 2 * breathing * harmonic.Real;
        }

        w *= Complex.FromPolarCoordinates(1, angles.Periapsis);
        var (sigma, rho) = (Sightline.SpinCosine, Sightline.SpinSine);
        var (y, s) = (orbit.Y, Math.Sqrt(Math.Max(0, 1 - orbit.Y * orbit.Y)));
        var (sin, cos) = Math.SinCos(angles.Plane + PlaneOffset);
        var plus = new Complex(rho * s + (1 + y * sigma) * cos, -(y + sigma) * sin);
        var minus = new Complex(-rho * s + (1 - y * sigma) * cos, (y - sigma) * sin);
        var zero = new Complex(y * rho - sigma * s * cos, s * sin);
        var shape = 0.5 * (minus * minus * w + plus * plus * Complex.Conjugate(w)) + c * zero * zero;
        return fade * Source.AmplitudeAt(step.FrequenciesAt(x)) * shape;
    }

    /// <summary>The search runs backwards, because the plain form mostly serves the last hour before a plunge.</summary>
    private TrajectoryStep StepAt(double seconds)
    {
        var index = Trajectory.Steps.Count - 1;
        while (index > 0 && Trajectory.Steps[index].StartSeconds > seconds)
        {
            index--;
        }

        return Trajectory.Steps[index];
    }
}
