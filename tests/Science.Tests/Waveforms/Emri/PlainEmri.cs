using System.Numerics;
using Wavemend.Fixtures.Emri;
using Wavemend.Numerics.Fourier;
using Wavemend.Waveforms;
using Wavemend.Waveforms.Emri;
using Wavemend.Waveforms.Emri.Orbits;
using static System.Math;

namespace Wavemend.Science.Tests.Waveforms.Emri;

/// <summary>The oracle: the waveform's plain formulas, at every sample of the data. It shares only the trajectory.</summary>
internal sealed class PlainEmri
{
    private static readonly Complex I = Complex.ImaginaryOne;

    private readonly EmriCase observed;
    private readonly EmriSource source;
    private readonly Trajectory trajectory;
    private readonly int harmonics;
    private readonly double qS, phiS, sigma, rho, alpha;

    public PlainEmri(EmriCase observed, int? harmonics = null)
    {
        this.observed = observed;
        source = new(observed.Parameters);
        trajectory = Trajectory.Of(source, observed.Blend4Pn, observed.Grid.DurationSeconds);
        this.harmonics = harmonics ?? Max(4, (int)Floor(30 * source.Start.E));
        (qS, phiS) = (Clamp(observed.Parameters[7], 1e-6, PI - 1e-6), observed.Parameters[8]);
        var (qK, phiK) = (Clamp(observed.Parameters[9], 1e-6, PI - 1e-6), observed.Parameters[10]);
        sigma = Cos(qS) * Cos(qK) + Sin(qS) * Sin(qK) * Cos(phiS - phiK);
        rho = Sqrt(1 - sigma * sigma);
        alpha = Atan2(Sin(qS) * Sin(phiK - phiS), (Cos(qS) - sigma * Cos(qK)) / Sin(qK));
    }

    public static (Orbit Orbit, Motions Phases, Motions Frequencies) StateAt(Trajectory trajectory, double t)
    {
        var step = trajectory.Steps.Last(step => step.StartSeconds <= t);
        var x = (t - step.StartSeconds) / step.HalfSeconds - 1;
        return (step.OrbitAt(x), step.PhasesAt(x), step.FrequenciesAt(x));
    }

    public Complex[] Spectrum()
    {
        var (n, dt) = (observed.Samples, observed.StepSeconds);
        var (first, second) = (new Complex[n], new Complex[n]);
        for (var j = 0; j < n && j * dt <= trajectory.EndSeconds; j++)
        {
            var ramps = Min(j, n - 1 - j) / (observed.TaperFraction * (n - 1) / 2);
            var window = ramps < 1 ? Pow(Sin(PI / 2 * ramps), 2) : 1;
            var (hI, hII) = Channels(j * dt);
            (first[j], second[j]) = (dt * window * hI, dt * window * hII);
        }

        Dft.Forward(first);
        Dft.Forward(second);
        return [.. first[observed.FirstBin..(observed.LastBin + 1)], .. second[observed.FirstBin..(observed.LastBin + 1)]];
    }

    public (double First, double Second) Channels(double t)
    {
        var lambda = 2 * PI * (t + observed.OrbitSeconds) / Seconds.PerYear;
        var z = new Direction(-Sqrt(3) / 2 * Cos(lambda), -Sqrt(3) / 2 * Sin(lambda), 0.5);
        var q = z.Dot(source.Sky);
        var zeta = lambda + Atan2(Sqrt(3) / 2 * Cos(qS) + Sin(qS) * Cos(lambda - phiS) / 2, Sin(qS) * Sin(lambda - phiS));
        var psi = Atan2(z.Dot(source.SpinAxis) - q * sigma, z.Dot(source.Sky.Cross(source.SpinAxis)));
        var h = Sqrt(3) / 2 * Complex.Exp(-2 * I * psi) * Polarisations(t, Seconds.PerAstronomicalUnit * Sin(qS) * Cos(lambda - phiS));
        return (
            (h * ((1 + q * q) / 2 * Cos(2 * zeta) - I * q * Sin(2 * zeta))).Real,
            (h * ((1 + q * q) / 2 * Sin(2 * zeta) + I * q * Cos(2 * zeta))).Real);
    }

    /// <summary>h₊ + ih×.</summary>
    public Complex Polarisations(double t, double leadSeconds = 0)
    {
        var ((_, e, y), phi, omega) = StateAt(trajectory, t);
        if (source.IsEquatorial)
        {
            (phi, omega) = (phi with { Polar = phi.Azimuthal }, omega with { Polar = omega.Azimuthal });
        }

        var (s, delta) = (Sqrt(1 - y * y), source.IsEquatorial ? PI / 2 : phi.Azimuthal - phi.Polar - alpha);
        var amplitude = source.MassRatio * source.MassSeconds / source.DistanceSeconds
            * Pow(Abs(omega.Azimuthal * source.MassSeconds), 2.0 / 3);
        var plus = rho * s + (1 + y * sigma) * Cos(delta) - I * (y + sigma) * Sin(delta);
        var minus = -rho * s + (1 - y * sigma) * Cos(delta) + I * (y - sigma) * Sin(delta);
        var zero = y * rho - sigma * s * Cos(delta) + I * s * Sin(delta);
        var (w, c) = (Complex.Zero, 0.0);
        for (var n = 1; n <= harmonics; n++)
        {
            double m2 = Bessel(n - 2, n * e), m1 = Bessel(n - 1, n * e), j = Bessel(n, n * e);
            double p1 = Bessel(n + 1, n * e), p2 = Bessel(n + 2, n * e);
            var a = -n * amplitude * (m2 - 2 * e * m1 + 2.0 / n * j + 2 * e * p1 - p2);
            var b = -n * amplitude * Sqrt(1 - e * e) * (m2 - 2 * j + p2);
            var (sin, cos) = SinCos(n * phi.Radial + (n * omega.Radial + 2 * (omega.Polar - omega.Radial)) * leadSeconds);
            w += new Complex(a * cos, b * sin);
            c += 2 * amplitude * j * cos;
        }

        w *= Complex.Exp(2 * I * (phi.Polar - phi.Radial));
        return minus * minus * w / 2 + plus * plus * Complex.Conjugate(w) / 2 + zero * zero * c;
    }

    private static double Bessel(int order, double x)
    {
        if (order < 0)
        {
            return -Bessel(1, x);
        }

        var term = 1.0;
        for (var k = 1; k <= order; k++)
        {
            term *= x / (2 * k);
        }

        var sum = term;
        for (var k = 1; Abs(term) > 1e-15 * Abs(sum); k++)
        {
            sum += term *= -x * x / (4 * k * (k + order));
        }

        return sum;
    }
}
