using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.InteropServices;
using Wavemend.Numerics.Algebra;
using Wavemend.Numerics.Fourier;

namespace Wavemend.Waveforms.Noise.Series;

/// <summary>
/// Writes the whitening filter of every time as a blend of those of a few key times: W(f, t) = Σ_r a_r(t)·W(f, t_r). A template then
/// costs one transform for each key time, however many rows the noise table has.
/// </summary>
/// <remarks>The key times are picked one by one, each where the blend of those before it is worst.</remarks>
internal sealed class NoiseChange
{
    /// <summary>The relative error of a blend, as a root mean square over the band, at which no more key times are picked.</summary>
    private const double Tolerance = 1e-3;

    /// <summary>A table that needs more is one whose rows scatter. The blend then differs from it by about that scatter.</summary>
    private const int MostKeys = 12;

    /// <summary>Weights are linear between nodes, which errs by a quarter of the square of this change in ln √S.</summary>
    private const double ChangePerNode = 0.05;

    private const int MostAddedNodes = 1000;
    private const int FrequencyCount = 1024;

    /// <summary>Outside the band the filter matters only beside a gap.</summary>
    private const double OutOfBandWeight = 0.01;

    private readonly double[] nodeSeconds;
    private readonly double[][] weights;

    /// <param name="band">In cycles a sample.</param>
    public NoiseChange(NoiseSurface density, int samples, double stepSeconds, (double Low, double High) band)
    {
        nodeSeconds = density.IsSteady ? [0] : Nodes(density, samples * stepSeconds);
        if (density.IsSteady)
        {
            weights = [[1]];
            KeySeconds = [0];
            return;
        }

        double[] cycles = [.. Enumerable.Range(0, FrequencyCount).Select(k => 0.5 * (k + 0.5) / FrequencyCount)];
        var mean = density.Mean(samples * stepSeconds);
        var reference = Array.ConvertAll(cycles, f => mean.At(f / stepSeconds));
        var roots = Quadrature.InBand(cycles, Array.ConvertAll(cycles, _ => 0.5 / FrequencyCount), band)
            .Select(weight => Math.Sqrt(weight + OutOfBandWeight / FrequencyCount)).ToArray();
        var filters = Array.ConvertAll(nodeSeconds, seconds =>
        {
            var curve = density.At(seconds);
            return CausalFilter([.. cycles.Zip(reference, (f, level) => Math.Log(level / curve(f / stepSeconds)) / 2)], roots);
        });
        var keys = Keys(filters, Math.Max(Tolerance, density.Scatter / 4));
        var fit = SmallMatrices.FromColumns(keys.Select(key => filters[key])).QR();
        weights = Array.ConvertAll(filters, filter => fit.Solve(filter));
        KeySeconds = [.. keys.Select(key => nodeSeconds[key])];
    }

    public double[] KeySeconds { get; }

    /// <summary>Overwrites <paramref name="blend"/> with a_r(t).</summary>
    public void BlendAt(double seconds, Span<double> blend)
    {
        var (node, share) = NoiseSurface.Place(nodeSeconds, seconds);
        for (var r = 0; r < blend.Length; r++)
        {
            blend[r] = share == 0 ? weights[node][r] : (1 - share) * weights[node][r] + share * weights[node + 1][r];
        }
    }

    /// <summary>The window's ends, the table's times between them, and more where the noise changes fast.</summary>
    private static double[] Nodes(NoiseSurface density, double durationSeconds)
    {
        var times = density.TimesSeconds;
        var changes = density.Densities.Zip(
            density.Densities.Skip(1), (before, after) => before.Zip(after, (a, b) => Math.Abs(Math.Log(a / b)) / 2).Max()).ToList();
        var step = Math.Max(ChangePerNode, changes.Sum() / MostAddedNodes);
        var inside = changes.SelectMany((change, row) =>
        {
            var parts = 1 + (int)(change / step);
            return Enumerable.Range(0, parts).Select(i => times[row] + (times[row + 1] - times[row]) * i / parts);
        });
        return [0, .. inside.Append(times[^1]).Where(time => time > 0 && time < durationSeconds).Distinct(), durationSeconds];
    }

    /// <summary>The filter of least delay with this ln|W|, from its cepstrum, as weighted (re, im) pairs.</summary>
    private static double[] CausalFilter(double[] logGains, double[] roots)
    {
        Complex[] values = [.. logGains.Concat(Enumerable.Reverse(logGains)).Select(value => new Complex(value, 0))];
        Dft.Inverse(values);
        for (var lag = 0; lag < values.Length; lag++)
        {
            values[lag] *= (lag == 0 ? 1.0 : lag < logGains.Length ? 2.0 : 0.0) / values.Length;
        }

        Dft.Forward(values);
        return MemoryMarshal.Cast<Complex, double>(roots.Zip(values, (root, value) => root * Complex.Exp(value)).ToArray()).ToArray();
    }

    private static List<int> Keys(double[][] filters, double tolerance)
    {
        var left = Array.ConvertAll(filters, filter => 1 / filter.Norm * filter);
        List<int> keys = [left.Length / 2];
        while (keys.Count < MostKeys)
        {
            var direction = 1 / left[keys[^1]].Norm * left[keys[^1]];
            Array.ForEach(left, rest => rest.AddScaled(-rest.Dot(direction), direction));
            var errors = Array.ConvertAll(left, rest => rest.Norm);
            var worst = TensorPrimitives.Max<double>(errors);
            if (worst < tolerance)
            {
                break;
            }

            // Of times that are equally bad but for rounding, every machine must pick the same.
            keys.Add(Array.FindIndex(errors, error => error > 0.999 * worst));
        }

        return keys;
    }
}
