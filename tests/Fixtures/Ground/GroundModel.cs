using System.Numerics;
using Wavemend.Inference.Jobs;
using Wavemend.Inference.Priors;
using Wavemend.Numerics.Algebra;
using Wavemend.Waveforms.Signals;

namespace Wavemend.Fixtures.Ground;

/// <summary>
/// A cheap likeness of a black-hole merger in two nearly aligned detectors, with the same broad, winding posterior: a post-Newtonian
/// phase, a smooth cut-off and the antenna patterns. Its spectra are already whitened.
/// </summary>
/// <param name="Harmonics">The strength of the (2, 1) and (3, 3) harmonics.</param>
/// <param name="Winding">Radians by which the origin of the phase moves for each solar mass, with a delay to match.</param>
internal sealed record GroundModel(double Harmonics = 0, double Winding = 0)
{
    public const int Mass = 0, Ratio = 1, Spin = 2, OtherSpin = 3, Distance = 4, Tilt = 5, Phase = 7, Time = 10;

    public static readonly FrequencyGrid Grid = new(DurationSeconds: 0.5, FirstBin: 10, Bins: 120);

    private const double SunSeconds = 4.925e-6, BaselineSeconds = 0.01, DriftSeconds = 1e-4;

    private static readonly TablePrior SpinPrior = new([-0.99, -0.3, 0, 0.3, 0.99], [0, 1.2, 4, 1.2, 0]);

    private static readonly double[] Hz = [.. Enumerable.Range(0, Grid.Bins).Select(k => Grid.FrequencyHz(k))];
    private static readonly double[] CubeRoots = Array.ConvertAll(Hz, Math.Cbrt);
    private static readonly double[] Loudness = Array.ConvertAll(Hz, f => 9e4 * Math.Pow(f, -7.0 / 6) / Math.Sqrt(1 + Math.Pow(45 / f, 6)));

    public static IReadOnlyList<FreeParameter> Parameters { get; } =
    [
        new(new("chirp_mass", 10, 80), new PowerLawPrior(20, 45, 1)),
        new(new("mass_ratio", 0.1, 1), new PowerLawPrior(0.25, 1, -1)),
        new(new("chi_1", -0.99, 0.99), SpinPrior),
        new(new("chi_2", -0.99, 0.99), SpinPrior),
        new(new("distance", 10, 5000), new PowerLawPrior(50, 2000, 2)),
        new(new("theta_jn", 0, Math.PI), new SinePrior(0, Math.PI)),
        Angle("psi", Math.PI),
        Angle("phase", Math.Tau),
        Angle("ra", Math.Tau),
        new(new("dec", -Math.PI / 2, Math.PI / 2), new CosinePrior(-Math.PI / 2, Math.PI / 2)),
        new(new("time", double.NegativeInfinity, double.PositiveInfinity), new UniformPrior(0.2, 0.4)),
    ];

    public Complex[] Waveform(double[] p)
    {
        var (q, cos, sin) = (p[Ratio], Math.Cos(p[Tilt]), Math.Sin(p[Tilt]));
        var (eta, spin) = (q / Math.Pow(1 + q, 2), (p[Spin] + q * p[OtherSpin]) / (1 + q));
        var total = p[Mass] * Math.Pow(eta, -0.6) * SunSeconds;
        var (phase, time, speed) = (p[Phase] + Drift(p), p[Time] + DriftSeconds * Drift(p), Math.Cbrt(Math.PI * total));
        var (first, tail) = (3715.0 / 756 + 55 * eta / 9, ((113 - 76 * eta) / 3 * spin - 16 * Math.PI) / 3);
        double Orbit(double v) => 3 / (256 * eta * v * v * v * v * v) * (1 + v * v * (first + v * tail));
        var (origin, cutHz) = (Orbit(speed * CubeRoots[0]), 0.06 * (1 + spin / 3) / total);
        var spectrum = new Complex[2 * Grid.Bins];
        var antennas = new[] { Antenna(p, 0), Antenna(p, 0.6) };
        var unequal = Harmonics * (1 - q) / (1 + q) * sin;
        (int Order, double Plus, double Cross)[] modes =
            [(2, (1 + cos * cos) / 2, cos), (3, unequal * (1 + cos * cos) / 2, unequal * cos), (1, 0.4 * unequal, 0.4 * unequal * cos)];
        foreach (var (order, plus, cross) in modes.Where(mode => mode.Plus != 0))
        {
            var (stretch, size) = (Math.Cbrt(2.0 / order), Math.Pow(p[Mass] / 30, 5.0 / 6) / p[Distance]);
            var gains = Array.ConvertAll(antennas, antenna => size * new Complex(antenna.Plus * plus, -antenna.Cross * cross));
            var lag = BaselineSeconds * Math.Cos(p[9]) * Math.Cos(p[8]);
            var delay = Complex.FromPolarCoordinates(1, -Math.Tau * Hz[0] * lag);
            var turn = Complex.FromPolarCoordinates(1, -Math.Tau * lag / Grid.DurationSeconds);
            for (var k = 0; k < Grid.Bins; k++, delay *= turn)
            {
                var (v, high) = (speed * CubeRoots[k] * stretch, Math.Pow(2 * Hz[k] / (order * cutHz), 2));
                var amplitude = Loudness[k] * (order == 2 ? 1 : 2 * v) / (1 + high * high * high);
                var wave = Complex.FromPolarCoordinates(amplitude, order * (phase - Orbit(v) + origin) - Math.Tau * Hz[k] * time);
                spectrum[k] += gains[0] * wave;
                spectrum[Grid.Bins + k] += gains[1] * wave * delay;
            }
        }

        return spectrum;
    }

    /// <summary>The point at which this model has the time and phase that a model without winding has at the given one.</summary>
    public double[] Unwound(double[] p) => p.With(Phase, p[Phase] - Drift(p)).With(Time, p[Time] - DriftSeconds * Drift(p));

    private double Drift(double[] p) => Winding * (p[Mass] - 30 + 3 * Math.Pow(p[Ratio] - 0.8, 2) + (p[Spin] + p[OtherSpin]) / 2);

    private static FreeParameter Angle(string name, double period) =>
        new(new(name, double.NegativeInfinity, double.PositiveInfinity, period), new PeriodicPrior(0, period));

    /// <summary>Of a right-angled detector whose zenith is tipped by an angle towards the other one.</summary>
    private static (double Plus, double Cross) Antenna(double[] p, double tip)
    {
        var (psi, ra, dec) = (p[6], p[8], p[9]);
        double[] east = [-Math.Sin(ra), Math.Cos(ra), 0];
        double[] north = [-Math.Sin(dec) * Math.Cos(ra), -Math.Sin(dec) * Math.Sin(ra), Math.Cos(dec)];
        double plus = 0, cross = 0;
        foreach (var sign in new[] { 1, -1 })
        {
            double[] arm = [Math.Cos(tip + 0.5) * Math.Sqrt(0.5), sign * Math.Sqrt(0.5), Math.Sin(tip + 0.5) * Math.Sqrt(0.5)];
            arm =
                [Math.Cos(tip / 2) * arm[0] - Math.Sin(tip / 2) * arm[1], Math.Sin(tip / 2) * arm[0] + Math.Cos(tip / 2) * arm[1], arm[2]];
            var (e, n) = (arm.Zip(east, (a, b) => a * b).Sum(), arm.Zip(north, (a, b) => a * b).Sum());
            var (x, y) = (e * Math.Cos(psi) + n * Math.Sin(psi), n * Math.Cos(psi) - e * Math.Sin(psi));
            (plus, cross) = (plus + sign * (x * x - y * y) / 2, cross + sign * x * y);
        }

        return (plus, cross);
    }
}
