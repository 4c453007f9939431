using System.Numerics;
using System.Numerics.Tensors;
using Wavemend.Numerics;

namespace Wavemend.Fixtures.WholePrior;

/// <summary>
/// A whitened signal, and ways to change it. A change lists what it adds to each bin's log amplitude, and then to each bin's phase. The
/// changes that a band offers are orthogonal, and each moves the waveform by 1σ. So a problem can be laid out in units of σ.
/// </summary>
internal sealed class Band
{
    private const int Degrees = 6;

    private readonly List<double[]> polynomials = [];

    /// <param name="signal">Of any norm.</param>
    /// <param name="offsets">Each bin's coordinate in [−1, 1]. The changes are polynomials in it.</param>
    public Band(double snr, Complex[] signal, double[] offsets)
    {
        var scale = snr / Math.Sqrt(SmallModel.Power(signal));
        Snr = snr;
        Signal = [.. signal.Select(value => scale * value)];
        double Dot(double[] a, double[] b) => Signal.Select((value, k) => value.Magnitude * value.Magnitude * a[k] * b[k]).Sum();
        for (var degree = 0; degree < Degrees; degree++)
        {
            double[] next = [.. offsets.Select(offset => Math.Pow(offset, degree))];
            polynomials.ForEach(lower => TensorPrimitives.MultiplyAdd(lower, -Dot(lower, next), next, next));
            TensorPrimitives.Divide(next, Math.Sqrt(Dot(next, next)), next);
            polynomials.Add(next);
        }
    }

    public double Snr { get; }

    public Complex[] Signal { get; }

    public int Bins => Signal.Length;

    /// <summary>A chirp with a power-law spectrum, at SNR 15 to 100.</summary>
    public static Band Broad(RandomStream random)
    {
        var bins = 60 + random.Index(91);
        var octaves = random.Between(0.7, 2.5);
        var slope = random.Between(-1.2, 0.3);
        var chirp = random.Between(0, 40);
        var warp = random.Pick(-5.0 / 3, -1, -1.0 / 3, 1);
        double[] frequencies = [.. Enumerable.Range(0, bins).Select(k => double.Lerp(1, Math.Pow(2, octaves), k / (bins - 1.0)))];
        return new Band(
            random.LogBetween(15, 100),
            [.. frequencies.Select(f => Complex.FromPolarCoordinates(Math.Pow(f, slope), chirp * Math.Pow(f, -5.0 / 3)))],
            [.. frequencies.Select(f => 2 * (Math.Pow(f, warp) - 1) / (Math.Pow(2, octaves * warp) - 1) - 1)]);
    }

    public static void Add(double[] sum, double size, double[] change) => TensorPrimitives.MultiplyAdd(change, size, sum, sum);

    public double[] Sum(params ReadOnlySpan<(double Size, double[] Change)> terms)
    {
        var sum = new double[2 * Bins];
        foreach (var (size, change) in terms)
        {
            Add(sum, size, change);
        }

        return sum;
    }

    public double[] Amplitude(int degree) => [.. polynomials[degree], .. new double[Bins]];

    public double[] Phase(int degree) => [.. new double[Bins], .. polynomials[degree]];

    /// <summary>Multiplies a waveform by the exponential of a change, in place.</summary>
    public Complex[] Apply(double[] change, Complex[] waveform)
    {
        Span<double> gains = stackalloc double[Bins];
        Span<double> sines = stackalloc double[Bins];
        Span<double> cosines = stackalloc double[Bins];
        TensorPrimitives.Exp(change.AsSpan(0, Bins), gains);
        TensorPrimitives.SinCos(change.AsSpan(Bins), sines, cosines);
        for (var k = 0; k < Bins; k++)
        {
            waveform[k] *= new Complex(gains[k] * cosines[k], gains[k] * sines[k]);
        }

        return waveform;
    }

    /// <summary>How many σ this noise moves the best fit along <see cref="Phase"/> of a degree.</summary>
    public double PhasePull(Complex[] noise, int degree) =>
        SmallModel.Inner(noise, [.. Signal.Select((value, k) => value * polynomials[degree][k])]).Imaginary;
}
