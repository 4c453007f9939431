using System.Numerics;
using System.Numerics.Tensors;
using MathNet.Numerics.IntegralTransforms;
using Wavemend.Numerics;
using Wavemend.Waveforms.Noise;
using Wavemend.Waveforms.Signals;

namespace Wavemend.Fixtures;

/// <summary>
/// The definition of one channel's likelihood, by brute force: the Cholesky factor of
/// C(t, t′) = ∫ √(S(f, t)·S(f, t′)) cos 2πf(t − t′) df over the observed samples.
/// </summary>
internal sealed class DenseNoise
{
    private const int Frequencies = 1 << 16;

    private readonly int[] observed;
    private readonly double[][] lower;

    public DenseNoise(NoiseSurface density, int samples, double stepSeconds, IReadOnlyList<SampleRange> gaps)
    {
        observed = [.. Enumerable.Range(0, samples).Where(j => !gaps.Any(gap => j >= gap.Start && j < gap.End))];
        var roots = Array.ConvertAll(density.Densities, row => new TabulatedCurve(density.FrequenciesHz, row))
            .Select(curve => Enumerable.Range(0, Frequencies + 1)
                .Select(k => Math.Sqrt(curve.At(0.5 * k / Frequencies / stepSeconds))).ToArray())
            .ToArray();
        var lags = Array.ConvertAll(roots, one => Array.ConvertAll(roots, other => new Lazy<double[]>(() => Covariances(one, other))));
        var places = Array.ConvertAll(observed, j => NoiseSurface.Place(density.TimesSeconds, j * stepSeconds));
        lower = new double[observed.Length][];
        for (var i = 0; i < observed.Length; i++)
        {
            lower[i] = new double[i + 1];
            for (var j = 0; j <= i; j++)
            {
                var left = Covariance(i, j) - TensorPrimitives.Dot<double>(lower[i].AsSpan(0, j), lower[j].AsSpan(0, j));
                lower[i][j] = j < i ? left / lower[j][j] : Math.Sqrt(left);
            }
        }

        double Covariance(int i, int j)
        {
            var sum = 0.0;
            for (var corner = 0; corner < 4; corner++)
            {
                var weight = Math.Abs(1 - corner / 2 - places[i].Share) * Math.Abs(1 - corner % 2 - places[j].Share);
                sum += weight == 0
                    ? 0
                    : weight * lags[places[i].Row + corner / 2][places[j].Row + corner % 2].Value[observed[i] - observed[j]];
            }

            return sum;
        }

        double[] Covariances(double[] one, double[] other)
        {
            Complex[] values = [.. Enumerable.Range(0, 2 * Frequencies).Select(k => Math.Min(k, 2 * Frequencies - k))
                .Select(k => new Complex(one[k] * other[k] / (4 * Frequencies * stepSeconds), 0))];
            Fourier.Forward(values, FourierOptions.NoScaling);
            return Array.ConvertAll(values[..samples], value => value.Real);
        }
    }

    /// <summary>L⁻¹·x of the observed samples.</summary>
    public double[] Whiten(double[] samples)
    {
        var white = new double[observed.Length];
        for (var i = 0; i < white.Length; i++)
        {
            white[i] = (samples[observed[i]] - TensorPrimitives.Dot<double>(lower[i].AsSpan(0, i), white.AsSpan(0, i))) / lower[i][i];
        }

        return white;
    }

    /// <summary>A signal plus noise of this covariance, with NaN in the gaps.</summary>
    public double[] Observe(double[] signal, RandomStream random)
    {
        var (white, samples) = (random.Gaussians(observed.Length), Array.ConvertAll(signal, _ => double.NaN));
        for (var i = 0; i < white.Length; i++)
        {
            samples[observed[i]] = signal[observed[i]] + TensorPrimitives.Dot<double>(lower[i], white.AsSpan(0, i + 1));
        }

        return samples;
    }
}
