using Wavemend.Fixtures.Emri;
using Wavemend.Numerics;
using Wavemend.Waveforms.Emri;
using Wavemend.Waveforms.Emri.Orbits;

namespace Wavemend.Science.Tests.Waveforms.Emri;

/// <summary>Seeded sources whose harmonics all stay below the Nyquist frequency, where the plain waveform has no aliases.</summary>
internal static class RandomEmri
{
    /// <param name="plunging">Starts so near the separatrix that the plunge falls inside the data.</param>
    /// <param name="inclination">Y0, if it is not to be drawn.</param>
    public static EmriCase Draw(int seed, int samples, bool plunging, double? inclination = null)
    {
        var random = new RandomStream(seed, "source");
        double Between(double low, double high) => low + (high - low) * random.Uniform();

        var (mass, a, e) = (3e5 * Math.Pow(20, random.Uniform()), Between(0, 0.99), 0.8 * Math.Pow(random.Uniform(), 2));
        var y = inclination ?? random.Index(8) switch { 0 => 1, 1 => -1, 2 => Between(-1, -0.05), _ => Between(0.05, 1) };
        a *= plunging || y == 1 ? 0.8 : 1; // with more spin, the series diverge before the plunge
        var p = Separatrix.At(a, e, y) + (plunging ? Between(0.2, 1.5) : Between(1, 6));
        double[] parameters =
        [
            mass, mass * 1e-5, a, p, e, y, 1, Math.Acos(Between(-1, 1)), Between(0, 7), Math.Acos(Between(-1, 1)), Between(0, 7),
            Between(0, 7), Between(0, 7), Between(0, 7),
        ];

        // A trial inspiral shows how high the frequencies get. The small mass then sets how long its path takes.
        var (blend, probe) = (random.Index(2) * random.Uniform(), new EmriSource(parameters));
        var path = Trajectory.Of(probe, blend, plunging ? 1e9 : 1e6);
        var harmonics = Math.Max(4, 30 * e);
        var highestHz = path.Largest(f => 2 * (Math.Abs(f.Azimuthal) + Math.Abs(f.Polar - f.Azimuthal)) + harmonics * f.Radial) / Math.Tau;
        var step = Between(0.2, 0.4) / highestHz;
        var (duration, lasts) = (samples * step, plunging ? Between(0.3, 0.95) : 1);
        parameters[1] = Math.Min(mass / 100, parameters[1] * path.EndSeconds / (lasts * duration));

        // The band holds the strongest harmonic at the start.
        var start = path.Steps[0].FrequenciesAt(-1);
        var strongest = Math.Abs(start.Azimuthal) / Math.PI * duration;
        var (first, last) = ((int)(Between(0.3, 0.9) * strongest), (int)Math.Min(samples / 2, Between(1.2, 3) * strongest + 1));
        return new(parameters, step, samples, first, last) { Blend4Pn = blend, OrbitSeconds = Between(0, 3e7) };
    }
}
