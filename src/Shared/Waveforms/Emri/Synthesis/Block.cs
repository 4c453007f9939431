using System.Runtime.CompilerServices;
using Wavemend.Numerics.Vectors;
using Wavemend.Waveforms.Emri.Orbits;

namespace Wavemend.Waveforms.Emri.Synthesis;

/// <summary>
/// The slow parts of a waveform over a short stretch of time, as polynomials on [−1, 1]. Bessel functions, roots and the detector's
/// response are needed only at the four points of each fit. One instance is fitted to one stretch after another.
/// </summary>
internal sealed class Block(EmriSource source, Viewpoint viewpoint, int harmonics, PassBand band)
{
    /// <summary>Each harmonic has a term of either sign in each of the three sums W, W* and C.</summary>
    private const int TermsPerHarmonic = 6;

    private const int Points = 4;
    private const int SlowCount = (int)Slow.SharedDoppler + 1;

    private readonly double[] values = new double[(SlowCount + TermsPerHarmonic * harmonics) * Points];
    private readonly Cubic[] cubics = new Cubic[SlowCount];
    private readonly Term[] terms = new Term[TermsPerHarmonic * harmonics];
    private readonly Octic[] phases = new Octic[4];
    private int termCount;

    /// <summary>The quantities that are fitted by cubics.</summary>
    public enum Slow
    {
        /// <summary>Y, and then s = √(1 − Y²).</summary>
        TiltCosine,
        TiltSine,

        /// <summary>The parts of the two channels' G.</summary>
        FirstReal,
        FirstImaginary,
        SecondReal,
        SecondImaginary,

        /// <summary>The Doppler phase of harmonic n is n times the first of these, plus the second.</summary>
        RadialDoppler,
        SharedDoppler,
    }

    public Sightline Sightline => viewpoint.Sightline;

    /// <summary>Φ_r and its Doppler term, in turns as all four phases are. Harmonic n has the phase x_n = n·Radial + Shared.</summary>
    public ref readonly Octic Radial => ref phases[0];

    /// <summary>The Doppler term that all harmonics share.</summary>
    public ref readonly Octic Shared => ref phases[1];

    /// <summary>2γ, where γ = Φ_θ − Φ_r is the precession of the periapsis.</summary>
    public ref readonly Octic Periapsis => ref phases[2];

    /// <summary>δ = Φ_φ − Φ_θ − α₀, the precession of the orbital plane.</summary>
    public ref readonly Octic Plane => ref phases[3];

    /// <summary>The terms that have any weight in this stretch, by rising harmonic.</summary>
    public ReadOnlySpan<Term> Terms => terms.AsSpan(0, termCount);

    public ref readonly Cubic this[Slow quantity] => ref cubics[(int)quantity];

    /// <summary>ν = 2|f_φ − f_θ|, by which the precession of the orbital plane spreads each term to either side.</summary>
    public static double SpreadHz(EmriSource source, Motions frequencies) =>
        source.IsEquatorial ? 0 : Math.Abs(frequencies.Azimuthal - frequencies.Polar) / Math.PI;

    /// <summary>Fits the part of a step that lies within <paramref name="halfWidth"/> of its point <paramref name="centre"/>.</summary>
    [MethodImpl(Compile.HotLoop)]
    public void Fit(TrajectoryStep step, double centre, double halfWidth)
    {
        for (var point = 0; point < Points; point++)
        {
            Evaluate(step, centre + halfWidth * Cubic.Points[point], values.AsSpan(point));
        }

        for (var i = 0; i < cubics.Length; i++)
        {
            cubics[i] = Cubic.Through(values.AsSpan(i * Points, Points));
        }

        termCount = 0;
        for (var i = 0; i < terms.Length; i++)
        {
            var amplitudes = values.AsSpan((SlowCount + i) * Points, Points);
            if (amplitudes is not [0, 0, 0, 0])
            {
                var sum = (HarmonicSum)(i % TermsPerHarmonic / 2);
                terms[termCount++] = new(1 + i / TermsPerHarmonic, sum, i % 2 == 1, Cubic.Through(amplitudes));
            }
        }

        FitPhases(step, centre, halfWidth);
    }

    private static void AddTurns(ref Octic phase, in Cubic radians)
    {
        phase[0] += radians.C0 / Math.Tau;
        phase[1] += radians.C1 / Math.Tau;
        phase[2] += radians.C2 / Math.Tau;
        phase[3] += radians.C3 / Math.Tau;
    }

    /// <summary>Writes every quantity at one point, <see cref="Points"/> places apart.</summary>
    [MethodImpl(Compile.HotLoop)]
    private void Evaluate(TrajectoryStep step, double x, Span<double> column)
    {
        var (orbit, rates) = (step.OrbitAt(x), step.FrequenciesAt(x));
        var periapsisRate = 2 * ((source.IsEquatorial ? rates.Azimuthal : rates.Polar) - rates.Radial);
        var (first, second, leadSeconds) = viewpoint.ResponseAt(step.SecondsAt(x));
        ReadOnlySpan<double> slow =
        [
            orbit.Y, Math.Sqrt(Math.Max(0, 1 - orbit.Y * orbit.Y)), first.Real, first.Imaginary, second.Real, second.Imaginary,
            rates.Radial * leadSeconds, periapsisRate * leadSeconds,
        ];
        for (var i = 0; i < slow.Length; i++)
        {
            column[i * Points] = slow[i];
        }

        var amplitude = source.AmplitudeAt(rates);
        var (periapsisHz, radialHz, spreadHz) = (periapsisRate / Math.Tau, rates.Radial / Math.Tau, SpreadHz(source, rates));
        for (var n = 1; n <= harmonics; n++)
        {
            var (forward, backward, breathing) = Harmonic.Of(n, orbit.E);
            var six = column[((SlowCount + (n - 1) * TermsPerHarmonic) * Points)..];
            six[0 * Points] = amplitude / 2 * forward * band.Weight(periapsisHz + n * radialHz, spreadHz);
            six[1 * Points] = amplitude / 2 * backward * band.Weight(periapsisHz - n * radialHz, spreadHz);
            six[2 * Points] = amplitude / 2 * backward * band.Weight(-periapsisHz + n * radialHz, spreadHz);
            six[3 * Points] = amplitude / 2 * forward * band.Weight(-periapsisHz - n * radialHz, spreadHz);
            six[4 * Points] = amplitude * breathing * band.Weight(n * radialHz, spreadHz);
            six[5 * Points] = amplitude * breathing * band.Weight(-n * radialHz, spreadHz);
        }
    }

    [MethodImpl(Compile.HotLoop)]
    private void FitPhases(TrajectoryStep step, double centre, double halfWidth)
    {
        var (azimuthal, polar, radial) = step.PhasesAround(centre, halfWidth);
        polar = source.IsEquatorial ? azimuthal : polar;
        for (var k = 0; k <= Octic.Degree; k++)
        {
            phases[0][k] = radial[k] / Math.Tau;
            phases[1][k] = 0;
            phases[2][k] = (polar[k] - radial[k]) / Math.PI;
            phases[3][k] = (azimuthal[k] - polar[k]) / Math.Tau;
        }

        AddTurns(ref phases[0], this[Slow.RadialDoppler]);
        AddTurns(ref phases[1], this[Slow.SharedDoppler]);
        phases[3][0] += source.IsEquatorial ? 0.25 : -Sightline.Azimuth / Math.Tau;
    }
}
