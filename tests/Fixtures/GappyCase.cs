using System.Numerics;
using MathNet.Numerics.LinearAlgebra;
using Wavemend.Numerics;
using Wavemend.Numerics.Algebra;
using Wavemend.Waveforms.Noise;
using Wavemend.Waveforms.Noise.Series;
using Wavemend.Waveforms.Signals;

namespace Wavemend.Fixtures;

/// <summary>How far the fast likelihood's posterior lies from the dense one's.</summary>
/// <param name="ShiftSigma">The distance between the best fits.</param>
/// <param name="WidthError">The largest relative error of a width, over all directions.</param>
/// <param name="Variance">The power of the fast form's residual, over its degrees of freedom.</param>
internal sealed record Agreement(double ShiftSigma, double WidthError, double Variance);

/// <summary>A chirp with five linear parameters, in a seeded kind of noise, gaps and band.</summary>
internal sealed record GappyCase(string Noise, string Gaps, string Band, int Seed)
{
    /// <summary>The noise of TDI 2, with a chirp that passes through its first null.</summary>
    public const string Crossed = "tdi 2, crossed";

    private const double Step = 16;

    /// <summary>The light's time along an arm and back in the case <see cref="Crossed"/>, in samples.</summary>
    private const double RoundTrip = 3.5;

    public static IReadOnlyList<string> Noises { get; } = ["white", "red", "nulls", "line", "changing", "changing red", "tdi 2"];

    public static IReadOnlyList<string> Patterns { get; } = ["none", "single", "close", "ends", "most", "mixed"];

    /// <summary>Every bin; from 0 Hz to well below the Nyquist frequency; and a band away from both.</summary>
    public static IReadOnlyList<string> Bands { get; } = ["full", "low", "narrow"];

    public double Snr { get; init; } = 100;

    public int Samples { get; init; } = 1500 + Seed % 7;

    /// <summary>Otherwise the chirp is faded in and out.</summary>
    public bool IsCutOff { get; init; }

    public SignalLayout Layout => new(Grid, ["I"], new(0, Step, 0));

    public SeriesNoise SeriesNoise =>
        new(Samples, Step, [new(Density(), MakeGaps())]) { Ends = IsCutOff ? TemplateEnds.Cut : TemplateEnds.Quiet };

    private FrequencyGrid Grid
    {
        get
        {
            var (low, high) = Band switch { "full" => (0, 0.5), "low" => (0, 0.2), _ => (0.06, 0.2) };
            var first = Math.Max(1, (int)(low * Samples));
            return new(Samples * Step, first, Math.Min((int)(high * Samples), (Samples - 1) / 2) - first + 1);
        }
    }

    /// <summary>The chirp, and its derivatives by phase, frequency, chirp rate and the slope of its amplitude.</summary>
    public double[][] Templates()
    {
        double Chirp(double j, int power, double phase)
        {
            var x = j / Samples;
            var fade = IsCutOff ? 1 : MathNet.Numerics.SpecialFunctions.Erfc((Math.Abs(x - 0.5) - 0.42) / 0.022) / 2;
            return fade * Math.Pow(x - 0.5, power) * Math.Cos(Math.Tau * j * (0.1 + 0.03 * x) + Seed + phase);
        }

        // A signal has the nulls of TDI too.
        (double Delay, int Sign)[] paths = Noise == Crossed ? [(-1.5, 1), (-0.5, -1), (0.5, -1), (1.5, 1)] : [(0, 1)];
        double[] Wave(int power, double phase) =>
            ArrayAlgebra.Tabulate(Samples, j => paths.Sum(path => path.Sign * Chirp(j - RoundTrip * path.Delay, power, phase)));
        return [Wave(0, 0), Wave(0, Math.PI / 2), Wave(1, Math.PI / 2), Wave(2, Math.PI / 2), Wave(1, 0)];
    }

    public Complex[] Bins(double[] samples)
    {
        var bins = new Complex[Grid.Bins];
        TimeSeriesTransform.ToSpectrum(samples, Layout.Sampling, Grid, bins);
        return bins;
    }

    public Agreement Compare()
    {
        var (noise, templates) = (SeriesNoise, Templates());
        var dense = new DenseNoise(noise.Channels[0].Density, Samples, Step, noise.Channels[0].Gaps);
        var exact = Array.ConvertAll(templates, dense.Whiten);
        var samples = dense.Observe(Snr / exact[0].Norm * templates[0], new RandomStream(Seed, "noise"));
        var (whitening, data, _) = SeriesWhitening.Of(noise, Layout, [samples]);
        var fast = Array.ConvertAll(templates, template => whitening.Whiten(Bins(template)));

        var (exactFisher, fastFisher) = (Gram(exact), Gram(fast));
        var fit = fastFisher.Cholesky().Solve(fast.Dots(data));
        var shift = fit - exactFisher.Cholesky().Solve(exact.Dots(dense.Whiten(samples)));
        var unit = exactFisher.Cholesky().Factor.Inverse();
        return new(
            Math.Sqrt(shift.Dot(exactFisher * shift)),
            (unit * fastFisher * unit.Transpose()).Eigenpairs().Max(pair => Math.Abs(1 / Math.Sqrt(pair.Value) - 1)),
            data.SquaredDistanceTo(fast.Combination(fit)) / whitening.DegreesOfFreedom);
    }

    private static Matrix<double> Gram(double[][] rows) => SmallMatrices.FromRows(rows.Select(row => rows.Dots(row)));

    private NoiseSurface Density()
    {
        static double Red(double f, double levelHz = 3e-5) => 1 + Math.Pow(4e-3 / Math.Max(f, levelHz), 4);
        static double Foreground(double f) => 30 * Math.Exp(-Math.Pow(f / 6e-3, 2));
        static double Tdi(double f, double nullHz) =>
            Red(f) * Math.Max(1e-8, Math.Pow(Math.Sin(Math.PI / 2 * f / nullHz) * Math.Sin(Math.PI * f / nullHz), 2));

        Func<double, double>[] curves = Noise switch
        {
            "white" => [_ => 1],
            "red" => [f => Red(f)],
            "nulls" => [f => (1 + Math.Pow(2e-3 / Math.Max(f, 1e-4), 2)) * (1e-6 + Math.Pow(Math.Sin(Math.PI * f / 0.015), 2))],
            "tdi 2" => [f => Tdi(f, 0.014)],
            Crossed => [f => Tdi(f, 1 / (2 * RoundTrip * Step))],
            "lines" => [f => Red(2 * f) + Enumerable.Range(1, 12).Sum(i => 300 / (1 + Math.Pow((f - 0.00231 * i) / 4e-6, 2)))],
            "line" => [f => Red(4 * f) + 1e3 / (1 + Math.Pow((f - 0.011) / 3e-5, 2))],
            "changing red" => [.. Enumerable.Range(0, 5).Select(i => (Func<double, double>)(f => Red(f, 1e-5) * (1 + i % 2 + i / 3)))],
            _ => [.. Enumerable.Range(0, 5).Select(i => (Func<double, double>)(f =>
                Red(4 * f) + (i > 2 ? 1 : 0) + Foreground(f) * Math.Pow(Math.Sin(0.8 * i + Seed), 2)))],
        };
        return NoiseSurface.Tabulate([.. curves.Select((_, i) => i * Samples * Step / 4)], curves, 1e-5, 0.5 / Step);
    }

    private List<SampleRange> MakeGaps()
    {
        var random = new RandomStream(Seed, "gaps");
        SampleRange Anywhere(int count) => new SampleRange(0, count).Shifted(random.Index(Samples - count));
        IEnumerable<SampleRange> Several(int gaps, int longest) =>
            Enumerable.Range(0, gaps).Select(_ => Anywhere(1 + random.Index(longest)));
        var middle = Anywhere(Samples / 5).Start;
        return SampleRange.Merge(Gaps switch
        {
            "none" => [],
            "single" => Several(25, 1),
            "close" => Enumerable.Range(0, 20).Select(i => new SampleRange(0, 1 + random.Index(10)).Shifted(middle + 12 * i)),
            "ends" => [new(0, 1 + random.Index(300)), new(Samples - 1 - random.Index(300), Samples), new(301, 303)],
            "most" => [new(Samples / 10, Samples / 2), new(Samples / 2 + 90, Samples * 9 / 10), .. Several(3, 10)],
            _ => [Anywhere(Samples / 6), .. Several(10, 30)],
        });
    }
}
