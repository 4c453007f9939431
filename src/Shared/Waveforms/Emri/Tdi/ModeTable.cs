using System.Runtime.CompilerServices;
using Wavemend.Numerics.Vectors;
using Wavemend.Waveforms.Emri.Orbits;
using Wavemend.Waveforms.Emri.Synthesis;

namespace Wavemend.Waveforms.Emri.Tdi;

/// <summary>Every mode of a wave at one moment, by its number: H = Σ amplitude · e^(iΨ). The amplitudes are real.</summary>
/// <remarks>Each U of <see cref="Wave.At"/> has three terms, in e^(−iδ), 1 and e^(iδ), so its square has five.</remarks>
internal sealed class ModeTable(Wave wave)
{
    public double[] FrequenciesHz { get; } = new double[Mode.PerHarmonic * wave.Harmonics];

    public double[] Amplitudes { get; } = new double[Mode.PerHarmonic * wave.Harmonics];

    [MethodImpl(Compile.HotLoop)]
    public void MoveTo(TrajectoryStep step, double x)
    {
        var (orbit, frequencies) = (step.OrbitAt(x), step.FrequenciesAt(x));
        var (sigma, rho) = (wave.Sightline.SpinCosine, wave.Sightline.SpinSine);
        var (y, s) = (orbit.Y, Math.Sqrt(Math.Max(0, 1 - orbit.Y * orbit.Y)));
        var amplitude = wave.Source.AmplitudeAt(frequencies);

        // ½U₊², U₀² and ½U₋² belong to j = −1, 0 and 1.
        Span<double> squares = stackalloc double[3 * Mode.FamilySize];
        Square(amplitude / 2, (1 + y) * (1 + sigma) / 2, rho * s, (1 - y) * (1 - sigma) / 2, squares);
        Square(amplitude, -s * (1 + sigma) / 2, y * rho, s * (1 - sigma) / 2, squares[Mode.FamilySize..]);
        Square(amplitude / 2, (1 - y) * (1 + sigma) / 2, -rho * s, (1 + y) * (1 - sigma) / 2, squares[(2 * Mode.FamilySize)..]);

        var rates = wave.Angles(frequencies);
        var (radialHz, periapsisHz, planeHz) = (rates.Radial / Math.Tau, rates.Periapsis / Math.Tau, rates.Plane / Math.Tau);
        for (var n = 1; n <= wave.Harmonics; n++)
        {
            var (forward, backward, breathing) = Harmonic.Of(n, orbit.E);
            ReadOnlySpan<double> sizes = [forward, breathing, backward, backward, breathing, forward];
            var index = (n - 1) * Mode.PerHarmonic;
            for (var family = 0; family < sizes.Length; family++)
            {
                var middleHz = (family < 3 ? -n : n) * radialHz + (family % 3 - 1) * periapsisHz;
                var square = squares.Slice(family % 3 * Mode.FamilySize, Mode.FamilySize);
                for (var m = 0; m < Mode.FamilySize; m++)
                {
                    FrequenciesHz[index] = middleHz + (m - 2) * planeHz;
                    Amplitudes[index++] = sizes[family] * square[m];
                }
            }
        }
    }

    [MethodImpl(Compile.Inline)]
    private static void Square(double factor, double low, double middle, double high, Span<double> terms)
    {
        terms[0] = factor * low * low;
        terms[1] = factor * 2 * low * middle;
        terms[2] = factor * (middle * middle + 2 * low * high);
        terms[3] = factor * 2 * middle * high;
        terms[4] = factor * high * high;
    }
}
