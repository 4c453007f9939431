using System.Numerics;

namespace Wavemend.Waveforms.Emri.Orbits;

/// <summary>One step of an inspiral, as polynomials in x, which runs from −1 at its start to 1 at its end.</summary>
internal sealed class TrajectoryStep
{
    /// <summary>Each fixed-point sweep gains an order. With five, a waveform is wrong by 1e-4 of its norm.</summary>
    private const int Sweeps = 8;

    /// <summary>The most by which the last sweep may move the nodes, in all. Steps of the usual size settle far better.</summary>
    private const double Settled = 1e-7;

    private Octic p, e, y;
    private Octic azimuthal, polar, radial;
    private Octic azimuthalRate, polarRate, radialRate;

    private TrajectoryStep(double startSeconds, double seconds) => (StartSeconds, HalfSeconds) = (startSeconds, seconds / 2);

    public double StartSeconds { get; }

    public double HalfSeconds { get; }

    /// <summary>Solves for (p, e, Y) by collocation, then integrates the frequencies. Null if the step is too long for that.</summary>
    public static TrajectoryStep? Take(EmriSource source, Flux flux, Orbit orbit, Motions phases, double startSeconds, double seconds)
    {
        var step = new TrajectoryStep(startSeconds, seconds);
        var nodes = new Columns(orbit.P, orbit.E, orbit.Y);
        return step.SolveOrbit(flux, orbit, source.MassRatio / source.MassSeconds * step.HalfSeconds, nodes)
            && step.IntegratePhases(source, phases, nodes)
            ? step
            : null;
    }

    public double SecondsAt(double x) => StartSeconds + (x + 1) * HalfSeconds;

    public Orbit OrbitAt(double x) => new(p.At(x), e.At(x), y.At(x));

    public Motions PhasesAt(double x) => new(azimuthal.At(x), polar.At(x), radial.At(x));

    /// <summary>In radians a second.</summary>
    public Motions FrequenciesAt(double x) => new(azimuthalRate.At(x), polarRate.At(x), radialRate.At(x));

    /// <summary>About the most by which the frequency of any term of a waveform changes over the step.</summary>
    public double SweepHz(int harmonics)
    {
        var (before, after) = (FrequenciesAt(-1), FrequenciesAt(1));
        return (2 * Math.Abs(after.Azimuthal - before.Azimuthal) + (harmonics + 2) * Math.Abs(after.Radial - before.Radial)) / Math.Tau;
    }

    /// <summary>The phases on a part of the step, as polynomials on [−1, 1] again.</summary>
    public (Octic Azimuthal, Octic Polar, Octic Radial) PhasesAround(double centre, double halfWidth) =>
        (azimuthal.Zoom(centre, halfWidth), polar.Zoom(centre, halfWidth), radial.Zoom(centre, halfWidth));

    private bool SolveOrbit(Flux flux, Orbit start, double scale, Columns nodes)
    {
        var first = flux.At(start);
        var rates = new Columns(first.P, first.E, first.Y);
        for (var sweep = 0; ; sweep++)
        {
            var change = Collocation.IntegrateToNodes(start.P, rates.First, scale, nodes.First) / start.P
                + Collocation.IntegrateToNodes(start.E, rates.Second, scale, nodes.Second)
                + Collocation.IntegrateToNodes(start.Y, rates.Third, scale, nodes.Third);
            if (sweep == Sweeps)
            {
                p = Collocation.Integrate(start.P, rates.First, scale);
                e = Collocation.Integrate(start.E, rates.Second, scale);
                y = Collocation.Integrate(start.Y, rates.Third, scale);
                return change < Settled;
            }

            for (var i = 0; i < Collocation.Nodes; i += Vector<double>.Count)
            {
                var (pRate, eRate, yRate) = flux.At(new(nodes.First, i), new(nodes.Second, i), new(nodes.Third, i));
                pRate.CopyTo(rates.First, i);
                eRate.CopyTo(rates.Second, i);
                yRate.CopyTo(rates.Third, i);
            }
        }
    }

    private bool IntegratePhases(EmriSource source, Motions start, Columns nodes)
    {
        var rates = new Columns(0, 0, 0);
        for (var i = 0; i < Collocation.Nodes; i++)
        {
            var orbit = new Orbit(nodes.First[i], nodes.Second[i], nodes.Third[i]);
            (rates.First[i], rates.Second[i], rates.Third[i]) = Geodesic.Of(source.Spin, orbit).Frequencies();
        }

        var scale = HalfSeconds / source.MassSeconds;
        azimuthal = Collocation.Integrate(start.Azimuthal, rates.First, scale);
        polar = Collocation.Integrate(start.Polar, rates.Second, scale);
        radial = Collocation.Integrate(start.Radial, rates.Third, scale);
        azimuthalRate = azimuthal.Slope(1 / HalfSeconds);
        polarRate = polar.Slope(1 / HalfSeconds);
        radialRate = radial.Slope(1 / HalfSeconds);
        return double.IsFinite(azimuthal[0] + polar[0] + radial[0]);
    }

    /// <summary>Three quantities at every node.</summary>
    private sealed class Columns(double first, double second, double third)
    {
        public double[] First { get; } = Filled(first);

        public double[] Second { get; } = Filled(second);

        public double[] Third { get; } = Filled(third);

        private static double[] Filled(double value)
        {
            var column = new double[Collocation.Nodes];
            Array.Fill(column, value);
            return column;
        }
    }
}
