using System.Numerics.Tensors;
using Wavemend.Numerics;
using Wavemend.Numerics.Fourier;
using Wavemend.Waveforms.Noise;

namespace Wavemend.Cli.Simulation;

/// <summary>
/// Gaussian noise of a density that may change: one white series, coloured by the curve of each of the table's times, and blended
/// linearly between them. That is the definition of docs/gaps.md. It is cut from a longer series, so its ends do not meet.
/// </summary>
internal static class SeriesNoiseMaker
{
    public static double[] Draw(NoiseSurface density, int samples, double stepSeconds, RandomStream random)
    {
        var length = RealDft.FastLength(samples + samples / 4 + 16);
        var transform = new RealDft(length);
        var white = random.Gaussians(length);

        // The density is a power law between the table's rows: its logarithm is linear in that of the frequency.
        var logFrequencies = Array.ConvertAll(density.FrequenciesHz, f => Math.Log(f));
        var places = Enumerable.Range(0, length / 2)
            .Select(k => NoiseSurface.Place(logFrequencies, Math.Log(k / (length * stepSeconds)))).ToList();
        var (noise, coloured) = (new double[samples], new double[length]);
        foreach (var (time, row) in density.Densities.Index())
        {
            var logs = Array.ConvertAll(row, value => Math.Log(value / (2 * stepSeconds)) / 2);
            for (var k = 0; k < places.Count; k++)
            {
                var (below, share) = places[k];
                coloured[2 * k] = coloured[2 * k + 1] = share == 0 ? logs[below] : (1 - share) * logs[below] + share * logs[below + 1];
            }

            // The first pair's second place holds the Nyquist frequency.
            coloured[1] = coloured[^1];
            TensorPrimitives.Exp(coloured, coloured);
            TensorPrimitives.Multiply(coloured, white, coloured);
            transform.Inverse(coloured);
            AddUnderHat(noise, coloured, density.TimesSeconds, time, stepSeconds);
        }

        return noise;
    }

    private static void AddUnderHat(double[] noise, double[] coloured, double[] times, int time, double stepSeconds)
    {
        int Sample(int row) => (int)Math.Clamp(Math.Ceiling(times[row] / stepSeconds), 0, noise.Length);
        var (first, end) = (time == 0 ? 0 : Sample(time - 1), time == times.Length - 1 ? noise.Length : Sample(time + 1));
        for (var j = first; j < end; j++)
        {
            var (row, share) = NoiseSurface.Place(times, j * stepSeconds);
            noise[j] += coloured[j] * (row == time ? 1 - share : row == time - 1 ? share : 0);
        }
    }
}
