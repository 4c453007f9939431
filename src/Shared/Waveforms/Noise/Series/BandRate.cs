using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using MathNet.Numerics;
using Wavemend.Numerics.Fourier;
using Wavemend.Numerics.Vectors;
using Wavemend.Waveforms.Signals;

namespace Wavemend.Waveforms.Noise.Series;

/// <summary>
/// The slowest real series that holds a band: the bins from <see cref="FirstBin"/> on, moved down to 0 Hz. A filter F, which is 1 in
/// the band and falls smoothly in a guard on each side, takes full-rate samples to it. F is smooth so that a gap stays local.
/// </summary>
/// <remarks>A band that comes near the Nyquist frequency leaves no room for a guard, and keeps the full rate.</remarks>
internal sealed class BandRate
{
    /// <summary>Each guard is at least this share of the band. Narrower ones spread a gap further; wider ones take more memory.</summary>
    private const double GuardShare = 0.1;

    /// <summary>F = cos θ, and θ is an error function. These many σ make F 1 at the band's edge, and 0 at the guard's, to 1e-5.</summary>
    private const double InnerSigmas = 3, OuterSigmas = 4.5;

    /// <summary>A kernel ends where it stays below this.</summary>
    private const double Negligible = 3e-7;

    /// <summary>The kernel is tabulated this often between two samples, for cubic interpolation, over this many samples.</summary>
    private const int Phases = 64, TableSamples = 1024;

    private readonly int samples;
    private readonly double guard;
    private readonly double[][] envelope = [];

    public BandRate(int samples, FrequencyGrid grid)
    {
        this.samples = samples;
        var top = grid.FirstBin + grid.Bins;
        var least = RealDft.FastLength((int)(2 * (1 + 2 * GuardShare) * grid.Bins) + 2);
        var margin = (least / 2 - grid.Bins) / 2;
        FirstBin = Math.Max(0, grid.FirstBin - margin);
        Length = FirstBin > 0 ? least : RealDft.FastLength((int)(2 * (1 + GuardShare) * top) + 2);
        if (FirstBin + Length / 2 >= samples / 2)
        {
            FirstBin = 0;
            Length = samples;
            return;
        }

        guard = (double)(FirstBin > 0 ? margin : Length / 2 - top) / Length;
        var kernel = Transform(cycles => FirstBin > 0 ? Gain(0.25 - cycles) : Gain(cycles), Phases);
        var complement = Transform(cycles => Math.Sin(Angle(cycles)), 1);
        Reach = 2 + Math.Max(Extent(kernel) / Phases, Extent(complement));
        Complement = [.. Enumerable.Range(-Reach, 2 * Reach + 1).Select(i => complement[Math.Abs(i)])];
        envelope = [.. Enumerable.Range(-1, Phases + 3).Select(phase =>
            Enumerable.Range(-Reach, 2 * Reach + 1).Select(i => kernel[Math.Abs(i * Phases - phase)]).ToArray())];
    }

    /// <summary>The number of samples over the window.</summary>
    public int Length { get; }

    public int FirstBin { get; }

    public bool IsFullRate => Length == samples;

    /// <summary>How many slow samples a full-rate one spreads over, to each side.</summary>
    public int Reach { get; }

    /// <summary>The kernel of √(1 − F²) at the slow rate, from −<see cref="Reach"/> to <see cref="Reach"/>.</summary>
    public double[] Complement { get; } = [];

    /// <summary>The share of white noise's power that passes F.</summary>
    public double PassedShare =>
        IsFullRate ? 1 : Enumerable.Range(0, Length / 2).Sum(k => Math.Pow(Gain((double)k / Length), 2)) * 2 / samples;

    /// <summary>The last slow sample that is not after a full-rate one.</summary>
    public int Slow(int sample) => (int)Math.Floor((double)sample * Length / samples);

    /// <summary>The first full-rate sample that is not before a slow one.</summary>
    public int Fast(int slow) => (int)Math.Ceiling((double)slow * samples / Length);

    /// <summary>The slow samples that some full-rate ones spread over.</summary>
    public SampleRange Spread(SampleRange range) => new(Slow(range.Start) - Reach, Slow(range.End - 1) + Reach + 1);

    /// <summary>F at a frequency of the slow series, in cycles a sample.</summary>
    public double Gain(double cycles) => cycles < 0 ? 0 : Math.Cos(Angle(cycles));

    /// <summary>Overwrites 2·<see cref="Reach"/> + 1 values with the slow form of one full-rate sample, centred on it.</summary>
    [MethodImpl(Compile.HotLoop)]
    public void Kernel(int sample, Span<double> values)
    {
        var offset = (double)sample * Length / samples - Slow(sample);
        var phase = Math.Min(Phases - 1, (int)(offset * Phases));
        var x = offset * Phases - phase;
        var scale = Math.Sqrt((double)Length / samples);
        TensorPrimitives.Multiply(envelope[phase], -scale * x * (x - 1) * (x - 2) / 6, values);
        TensorPrimitives.MultiplyAdd(envelope[phase + 1], scale * (x + 1) * (x - 1) * (x - 2) / 2, values, values);
        TensorPrimitives.MultiplyAdd(envelope[phase + 2], -scale * (x + 1) * x * (x - 2) / 2, values, values);
        TensorPrimitives.MultiplyAdd(envelope[phase + 3], scale * (x + 1) * x * (x - 1) / 6, values, values);
        if (FirstBin == 0)
        {
            return;
        }

        // The band's centre lies at a quarter of the slow rate, so the carrier repeats every four samples.
        var (sin, cos) = Math.SinCos(Math.PI / 2 * (-Reach % 4 - offset) - Math.Tau * ((long)FirstBin * sample % samples) / samples);
        ReadOnlySpan<double> carrier = [2 * cos, -2 * sin, -2 * cos, 2 * sin];
        for (var i = 0; i < values.Length; i++)
        {
            values[i] *= carrier[i & 3];
        }
    }

    /// <summary>The slow forms of some local vectors, over <see cref="Spread"/> of their range.</summary>
    [MethodImpl(Compile.HotLoop)]
    public double[][] Slowed(SampleRange range, double[][] rows)
    {
        var spread = Spread(range);
        var slow = Array.ConvertAll(rows, _ => new double[spread.Count]);
        var kernel = new double[2 * Reach + 1];
        for (var t = range.Start; t < range.End; t++)
        {
            Kernel(t, kernel);
            for (var i = 0; i < rows.Length; i++)
            {
                var part = slow[i].AsSpan(Slow(t) - Reach - spread.Start, kernel.Length);
                TensorPrimitives.MultiplyAdd(kernel, rows[i][t - range.Start], part, part);
            }
        }

        return slow;
    }

    private static int Extent(double[] kernel) => Array.FindLastIndex(kernel, value => Math.Abs(value) > Negligible);

    /// <summary>∫ g(|ν|)·cos 2πνd dν over |ν| ≤ ½, at d = 0, 1/phases, 2/phases and so on.</summary>
    private static double[] Transform(Func<double, double> gain, int phases)
    {
        var values = new Complex[TableSamples * phases];
        for (var k = -TableSamples / 2; k < TableSamples / 2; k++)
        {
            values[(k + values.Length) % values.Length] = gain(Math.Abs((double)k / TableSamples)) / TableSamples;
        }

        Dft.Forward(values);
        return Array.ConvertAll(values[..(values.Length / 2)], value => value.Real);
    }

    private double Angle(double cycles)
    {
        var fromEdge = FirstBin > 0 ? Math.Min(cycles, 0.5 - cycles) : 0.5 - cycles;
        return Math.PI / 4 * SpecialFunctions.Erfc((fromEdge / guard * (InnerSigmas + OuterSigmas) - OuterSigmas) / Math.Sqrt(2));
    }
}
