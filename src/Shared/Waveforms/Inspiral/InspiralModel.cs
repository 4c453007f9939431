using System.Numerics;
using Wavemend.Waveforms.Models;
using Wavemend.Waveforms.Signals;

namespace Wavemend.Waveforms.Inspiral;

/// <summary>
/// A circular, face-on inspiral to 1.5 post-Newtonian order in the stationary-phase approximation. It costs microseconds,
/// which makes it the model for trials of a deployment; it has no merger and no detector motion.
/// </summary>
/// <remarks>
/// h̃ = √(5/24)·π^(−2/3)·ℳ^(5/6)·f^(−7/6)·e^(−iΨ)/D with v = (πMf)^(1/3) and
/// Ψ = 2πf·time − phase + 3/(128ηv⁵)·(1 + (3715/756 + 55η/9)v² − 16π·w·v³) (Cutler and Flanagan 1994).
/// The option <c>tail_weight</c> is w: any value but 1 makes a slightly wrong model. Each channel lags the last by a quarter cycle.
/// </remarks>
internal sealed class InspiralModel : IWaveformModel
{
    public string Name => "inspiral-spa";

    public string Version => "1";

    public string? Observable => "strain";

    public IReadOnlyList<ModelParameter> Parameters { get; } =
    [
        new("chirp_mass", 1e3, 1e6),
        new("eta", 0.01, 0.25),
        new("time", double.NegativeInfinity, double.PositiveInfinity),
        new("phase", double.NegativeInfinity, double.PositiveInfinity, 2 * Math.PI),
        new("dist", 1e-3, 1e3),
    ];

    public IWaveformGenerator Prepare(WaveformSetup setup)
    {
        var options = new ModelOptions(setup.Options);
        var tailWeight = options.Number("tail_weight", 0, 2) ?? 1;
        options.Check();
        if (setup.Grid.FirstBin == 0)
        {
            throw new InvalidInputException("band_hz", $"{Name} has no value at 0 Hz", "Start the band above 0 Hz.");
        }

        if (setup.Sampling is { TaperFraction: > 0 })
        {
            throw new InvalidInputException("taper", $"{Name} is defined in frequency and cannot share a taper", "Set the taper to 0.");
        }

        return new Generator(setup.Grid, tailWeight);
    }

    private sealed class Generator(FrequencyGrid grid, double tailWeight) : IWaveformGenerator
    {
        private readonly double[] cubeRoots = [.. Enumerable.Range(0, grid.Bins).Select(k => Math.Cbrt(grid.FrequencyHz(k)))];

        public void Generate(ReadOnlySpan<double> parameters, Span<Complex> spectrum)
        {
            var (chirpMass, eta, time, phase) = (parameters[0] * Seconds.PerSolarMass, parameters[1], parameters[2], parameters[3]);
            var amplitude = Math.Sqrt(5.0 / 24) * Math.Pow(Math.PI, -2.0 / 3) * Math.Pow(chirpMass, 5.0 / 6)
                / (parameters[4] * Seconds.PerGigaparsec);
            var speedScale = Math.Cbrt(Math.PI * chirpMass * Math.Pow(eta, -0.6));
            for (var k = 0; k < grid.Bins; k++)
            {
                var (f, v) = (grid.FrequencyHz(k), speedScale * cubeRoots[k]);
                var series = 1 + v * v * (3715.0 / 756 + 55 * eta / 9 - 16 * Math.PI * tailWeight * v);
                var psi = 2 * Math.PI * f * time - phase + 3 * series / (128 * eta * v * v * v * v * v);
                spectrum[k] = Complex.FromPolarCoordinates(amplitude / (f * Math.Sqrt(cubeRoots[k])), -psi);
            }

            for (var k = grid.Bins; k < spectrum.Length; k++)
            {
                spectrum[k] = -Complex.ImaginaryOne * spectrum[k - grid.Bins];
            }
        }
    }
}
