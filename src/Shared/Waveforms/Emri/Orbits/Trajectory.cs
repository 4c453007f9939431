namespace Wavemend.Waveforms.Emri.Orbits;

/// <summary>An inspiral from t = 0 until it plunges or the observation ends.</summary>
/// <remarks>
/// d(p, e, Y)/dt = (η/m)·(F_p, F_e, F_Y) and dΦ/dt = Ω/m. Step sizes come from a smooth formula and not from error control,
/// and the last step overshoots, so that the result is smooth in the parameters.
/// </remarks>
/// <param name="EndSeconds">The time of the plunge, or the duration if that is earlier.</param>
internal sealed record Trajectory(IReadOnlyList<TrajectoryStep> Steps, double EndSeconds)
{
    /// <summary>The inspiral ends this far outside the separatrix, as in FastEMRIWaveforms.</summary>
    private const double PlungeMargin = 0.1;

    /// <summary>It must start a little farther out than that.</summary>
    private const double StartMargin = 0.101;

    /// <summary>A step changes p by this share of V(1 + e)/(1 − e²): near the separatrix, about a quarter of the way to it.</summary>
    private const double StepShare = 0.12;

    /// <summary>It changes e by at most this share of 1 − e², which matters only where the series drive e faster than p.</summary>
    private const double EccentricityShare = 0.05;

    /// <summary>Radiation does not raise e this far from any valid start. Only a series that has diverged does.</summary>
    private const double MostEccentricity = 0.9;

    /// <summary>Real inspirals take tens of steps. This many mean that the fluxes have become singular.</summary>
    private const int MostAttempts = 2000;

    /// <exception cref="InvalidInputException">The source has no such inspiral.</exception>
    public static Trajectory Of(EmriSource source, double blend4Pn, double durationSeconds)
    {
        RequireOrbit(source);
        var flux = new Flux(source.Spin, blend4Pn, source.Start.Y == 1);
        var longestSeconds = Math.Min(durationSeconds / 4, Seconds.PerYear / 8);
        var (seconds, orbit, phases, caution) = (0.0, source.Start, source.Phases, 1.0);
        List<TrajectoryStep> steps = [];
        for (var attempt = 0; attempt < MostAttempts && orbit.E < MostEccentricity; attempt++)
        {
            var length = caution / (StepsPerSecond(source, flux, orbit) + 1 / longestSeconds);
            if (TrajectoryStep.Take(source, flux, orbit, phases, seconds, length) is not { } step)
            {
                caution /= 2;
                continue;
            }

            steps.Add(step);
            (seconds, orbit, phases, caution) = (seconds + length, step.OrbitAt(1), step.PhasesAt(1), Math.Min(1, 2 * caution));
            var last = Math.Min(1, (durationSeconds - step.StartSeconds) / step.HalfSeconds - 1);
            if (!IsClear(source, step.OrbitAt(last), PlungeMargin))
            {
                return new(steps, step.SecondsAt(Bisection.Boundary(x => IsClear(source, step.OrbitAt(x), PlungeMargin), -1, last)));
            }

            if (seconds >= durationSeconds)
            {
                return new(steps, durationSeconds);
            }
        }

        throw new InvalidInputException(
            "p0",
            $"the post-Newtonian fluxes break down after {seconds:G6} s, at p = {orbit.P:G6}, e = {orbit.E:G6} and Y = {orbit.Y:G6}",
            "Start the orbit farther out, or analyse only the data before that time.");
    }

    /// <summary>The largest value that a function of the frequencies takes at the start of a step or at the end of the inspiral.</summary>
    public double Largest(Func<Motions, double> function)
    {
        var last = Steps[^1];
        var largest = function(last.FrequenciesAt((EndSeconds - last.StartSeconds) / last.HalfSeconds - 1));
        foreach (var step in Steps)
        {
            largest = Math.Max(largest, function(step.FrequenciesAt(-1)));
        }

        return largest;
    }

    /// <summary>The start of the first step over which the frequency of some term changes faster than this, or else the end.</summary>
    public double SecondsUntilChirp(int harmonics, double hzPerSecond)
    {
        foreach (var step in Steps)
        {
            if (step.SweepHz(harmonics) > hzPerSecond * 2 * step.HalfSeconds)
            {
                return step.StartSeconds;
            }
        }

        return EndSeconds;
    }

    private static void RequireOrbit(EmriSource source)
    {
        if (!IsClear(source, source.Start, StartMargin))
        {
            var least = Separatrix.At(source.Spin, source.Start.E, source.Start.Y) + StartMargin;
            throw new InvalidInputException(
                "p0",
                $"{source.Start.P} is too near the separatrix or inside it, so there is no inspiral",
                $"For these a, e0 and Y0, give at least {Math.Ceiling(least * 1e4) / 1e4}.");
        }
    }

    private static bool IsClear(EmriSource source, Orbit orbit, double margin) =>
        Separatrix.IsOutside(source.Spin, orbit with { P = orbit.P - margin });

    private static double StepsPerSecond(EmriSource source, Flux flux, Orbit orbit)
    {
        var (rates, flatness) = (flux.At(orbit), 1 - orbit.E * orbit.E);
        var room = Geodesic.Of(source.Spin, orbit).PeriapsisPotential / flatness;
        return source.MassRatio / source.MassSeconds * double.Hypot(rates.P / (StepShare * room), rates.E / (EccentricityShare * flatness));
    }
}
