using System.Numerics;
using MathNet.Numerics;
using MathNet.Numerics.Statistics;
using Wavemend.Numerics.Fourier;

namespace Wavemend.Waveforms.Noise;

/// <summary>The variance of one channel's whitened noise in a stretch of the band. It is 1 if the noise density is right.</summary>
/// <param name="Scatter">The factor by which chance may move the measured variance.</param>
/// <param name="Hidden">How much of the variance may be signal.</param>
internal readonly record struct NoiseLevel(double Variance, double Scatter, double Hidden)
{
    private const int MostStretches = 16;

    /// <summary>Fewer bins cannot tell noise from a signal.</summary>
    private const int FewestBins = 128;

    /// <summary>Bins this far apart are independent under any Tukey taper.</summary>
    private const int Lag = 3;

    /// <summary>Noise passes √n times the Kolmogorov–Smirnov distance of 2 in all but one of a thousand stretches.</summary>
    private const double UniformWithin = 2;

    /// <summary>Below this share of the data's mean power lies the rounding of noise-free data, which also looks like noise.</summary>
    private const double RoundingShare = 1e-6;

    private const int BlockBins = 64;

    /// <summary>The median of noise's power is ln 2 of its mean. That of a few tracks in time and frequency is far less.</summary>
    private const double FilledShare = 0.3;

    private const double ScatterSigmas = 4;

    /// <summary>A template that misses the signal still tells its power, to within this factor.</summary>
    private const double HiddenSignalFactor = 2;

    /// <summary>The approximate model may lack this share of the signal's power, anywhere. That is no fault of the noise.</summary>
    private const double UnmodelledShare = 0.1;

    /// <summary>A signal that is this many times stronger than the noise no longer looks like it.</summary>
    private const double MostDisguised = 3;

    public bool IsAbove(double factor) => Variance - Hidden > Math.Max(factor, Scatter);

    public bool IsBelow(double factor) => 1 / Variance > Math.Max(factor, Scatter);

    /// <summary>
    /// The level in each stretch that holds noise, or none if most do not. That is so for noise-free data, and under a loud signal
    /// that the template does not remove.
    /// </summary>
    /// <param name="data">One channel, whitened.</param>
    /// <param name="template">The same of the expected signal, or nothing. Each stretch has its best multiple removed.</param>
    /// <param name="heard">The share of the time that holds noise. The rest makes neighbouring bins alike.</param>
    public static IReadOnlyList<NoiseLevel> Measure(ReadOnlySpan<Complex> data, ReadOnlySpan<Complex> template, double heard)
    {
        var unmodelled = Math.Min(MostDisguised, UnmodelledShare * Dot(template, template).Real / (2 * data.Length));
        var stretches = Math.Min(MostStretches, data.Length / FewestBins);
        var floor = RoundingShare * Dot(data, data).Real / data.Length;
        var levels = new List<NoiseLevel>();
        for (var i = 0; i < stretches; i++)
        {
            var bins = (i * (data.Length / stretches))..((i + 1) * (data.Length / stretches));
            if (Of(data[bins], template.IsEmpty ? [] : template[bins]) is { } level && level.Variance > floor)
            {
                levels.Add(new(level.Variance / heard, Math.Pow(level.Scatter, 1 / Math.Sqrt(heard)), (level.Hidden + unmodelled) / heard));
            }
        }

        return 2 * levels.Count >= stretches ? levels : [];
    }

    private static NoiseLevel? Of(ReadOnlySpan<Complex> data, ReadOnlySpan<Complex> template)
    {
        var expected = Dot(template, template).Real;
        var fit = expected > 0 ? Dot(template, data) / expected : 0;
        var residual = data.ToArray();
        for (var k = 0; k < template.Length; k++)
        {
            residual[k] -= fit * template[k];
        }

        var powers = Array.ConvertAll(residual, value => value.MagnitudeSquared() / 2);
        if (!ScattersLikeNoise(powers) || !FillsTime(residual))
        {
            return null;
        }

        // A bin's power is exponential. The median of n is ln 2 times the mean, to a relative 1/(ln 2·√n).
        var variance = ArrayStatistics.MedianInplace(powers) / Math.Log(2);
        var scatter = Math.Exp(ScatterSigmas / (Math.Log(2) * Math.Sqrt(data.Length)));
        var hidden = HiddenSignalFactor * Math.Max(0, 1 - fit.MagnitudeSquared()) * expected / (2 * data.Length);
        return new(variance, scatter, hidden);
    }

    /// <summary>
    /// In Gaussian noise of any level, a bin's share of its own and a neighbour's power is uniform. In a chirp it is near ½.
    /// </summary>
    private static bool ScattersLikeNoise(double[] powers)
    {
        double[] shares = [.. Enumerable.Range(0, powers.Length - Lag).Where(k => k / Lag % 2 == 0)
            .Select(k => powers[k] / (powers[k] + powers[k + Lag]))];
        Array.Sort(shares);
        return shares.Index()
            .All(share => Math.Abs(share.Item - (share.Index + 0.5) / shares.Length) < UniformWithin / Math.Sqrt(shares.Length));
    }

    /// <summary>
    /// An EMRI's many harmonics scatter like noise, but each passes a frequency at one time only. So this turns short blocks of bins
    /// into time, and compares the median power with the mean. It takes the median in the middle half, which a taper leaves alone.
    /// </summary>
    private static bool FillsTime(Complex[] bins)
    {
        var window = Window.HannPeriodic(BlockBins);
        var (total, middle) = (0.0, new List<double>());
        var times = new Complex[BlockBins];
        for (var start = 0; start + BlockBins <= bins.Length; start += BlockBins)
        {
            for (var k = 0; k < BlockBins; k++)
            {
                times[k] = window[k] * bins[start + k];
            }

            Dft.Inverse(times);
            total += Dot(times, times).Real;
            middle.AddRange(times[(BlockBins / 4)..^(BlockBins / 4)].Select(value => value.MagnitudeSquared()));
        }

        return middle.Median() > FilledShare * total / (2 * middle.Count);
    }

    private static Complex Dot(ReadOnlySpan<Complex> left, ReadOnlySpan<Complex> right)
    {
        var sum = Complex.Zero;
        for (var k = 0; k < left.Length; k++)
        {
            sum += Complex.Conjugate(left[k]) * right[k];
        }

        return sum;
    }
}
