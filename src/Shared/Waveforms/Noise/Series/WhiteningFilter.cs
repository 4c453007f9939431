using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using Wavemend.Numerics;
using Wavemend.Numerics.Vectors;
using Wavemend.Waveforms.Signals;

namespace Wavemend.Waveforms.Noise.Series;

/// <summary>W, the lower-triangular matrix that whitens a run of one channel's samples if none is missing.</summary>
internal sealed class WhiteningFilter
{
    private readonly double stepSeconds;

    /// <summary>The frequencies of the waves that test a run's start, in cycles a sample.</summary>
    private readonly double[] probes;

    public WhiteningFilter(ChannelNoise noise, int samples, double stepSeconds, FrequencyGrid grid)
    {
        this.stepSeconds = stepSeconds;
        var band = (grid.LowHz * stepSeconds, grid.HighHz * stepSeconds);
        var mostOrder = GapLayout.MostOrder(samples, noise.Gaps);
        Band = band;
        Change = new(noise.Density, samples, stepSeconds, band);
        Keys = Threads.Map(Change.KeySeconds, seconds => new Predictor(noise.Density, seconds, stepSeconds, band, mostOrder));
        Order = Keys.Max(key => key.Order);
        probes = [.. AcrossBand(), .. RoundNulls()];
    }

    /// <summary>In cycles a sample.</summary>
    public (double Low, double High) Band { get; }

    public NoiseChange Change { get; }

    /// <summary>The filters of the key times.</summary>
    public Predictor[] Keys { get; }

    public int Order { get; }

    /// <summary>Whitens some rows of a run in place.</summary>
    /// <param name="values">The series from sample <paramref name="start"/> on.</param>
    [MethodImpl(Compile.HotLoop)]
    public void Apply(Span<double> values, int start, SampleRange run, SampleRange rows)
    {
        Span<double> blend = stackalloc double[Keys.Length];
        for (var t = rows.End - 1; t >= rows.Start; t--)
        {
            Change.BlendAt(t * stepSeconds, blend);
            var sum = 0.0;
            for (var r = 0; r < Keys.Length; r++)
            {
                var taps = Keys[r].Row(t - run.Start);
                sum += blend[r] * TensorPrimitives.Dot<double>(taps, values.Slice(t - start + 1 - taps.Length, taps.Length));
            }

            values[t - start] = sum;
        }
    }

    /// <summary>
    /// For waves across the band that whiten to an amplitude of 1: how a run's first rows, whose filters are short, differ from those
    /// of a series with no start.
    /// </summary>
    /// <param name="range">It begins with the run.</param>
    public IEnumerable<double[]> StartingErrors(SampleRange run, SampleRange range)
    {
        var rows = run.Within(new(run.Start, run.Start + Order));
        var start = run.Start - Order;
        foreach (var (cycles, phase) in probes.SelectMany(cycles => new[] { (cycles, 0), (cycles, 0.25) }))
        {
            var gain = Keys[0].Response(1, _ => cycles)[0].Magnitude;
            double[] started =
                [.. Enumerable.Range(0, Order + rows.Count).Select(j => Math.Cos(Math.Tau * (cycles * j + phase)) / gain)];
            double[] endless = [.. started];
            Apply(started, start, run, rows);
            Apply(endless, start, run with { Start = start }, rows);
            var error = new double[range.Count];
            TensorPrimitives.Subtract(started.AsSpan(Order), endless.AsSpan(Order), error);
            yield return error;
        }
    }

    /// <summary>What a kink leaves in the rows after it, for one standard deviation of each of its terms.</summary>
    /// <param name="rows">Those within the filter's reach of it.</param>
    public IEnumerable<double[]> KinkErrors(Kink kink, SampleRange run, SampleRange rows, SampleRange range) =>
        kink.Sizes.Select((size, power) =>
        {
            var start = rows.Start - Order;
            double[] values =
                [.. Enumerable.Range(start, Order + rows.Count).Select(t => size * Math.Pow(Math.Min(0, t - kink.Sample), power + 1))];
            Apply(values, start, run, rows);
            var error = new double[range.Count];
            values.AsSpan(Order).CopyTo(error.AsSpan(rows.Start - range.Start));
            return error;
        });

    /// <summary>The columns of W for some samples of a run, over a range that holds all of their entries.</summary>
    [MethodImpl(Compile.HotLoop)]
    public double[][] Columns(int[] samples, SampleRange run, SampleRange range)
    {
        var columns = Array.ConvertAll(samples, _ => new double[range.Count]);
        Span<double> blend = stackalloc double[Keys.Length];
        for (var t = samples[0]; t < Math.Min(run.End, samples[^1] + Order + 1); t++)
        {
            Change.BlendAt(t * stepSeconds, blend);
            for (var r = 0; r < Keys.Length; r++)
            {
                var taps = Keys[r].Row(t - run.Start);
                for (var i = 0; i < samples.Length && samples[i] <= t; i++)
                {
                    var lag = t - samples[i];
                    columns[i][t - range.Start] += lag < taps.Length ? blend[r] * taps[^(lag + 1)] : 0;
                }
            }
        }

        return columns;
    }

    private IEnumerable<double> AcrossBand()
    {
        const int Waves = 12;
        const double WidestRatio = 30;
        var ratio = Math.Min(WidestRatio, Band.High / Band.Low);
        return Enumerable.Range(0, Waves).Select(i => Band.High / Math.Pow(ratio, (i + 0.5) / Waves));
    }

    /// <summary>A wave rings longest beside a null of the noise, which is a sharp peak of the filter's gain.</summary>
    private IEnumerable<double> RoundNulls()
    {
        const int PerTap = 2, Flank = 16, MostNulls = 3;
        const double Sharp = 2;
        double Cycles(int k) => 0.5 * k / (PerTap * Order);
        var gains = Array.ConvertAll(Keys[0].Response(PerTap * Order, Cycles), value => value.Magnitude);
        var nulls = Enumerable.Range(0, gains.Length).Skip(Flank).SkipLast(Flank).Where(k => Cycles(k) > Band.Low && Cycles(k) < Band.High
            && gains[k] == gains[(k - Flank)..(k + Flank)].Max() && gains[k] > Sharp * Math.Max(gains[k - Flank], gains[k + Flank]));
        int[] offsets = [-8, -3, 0, 3, 8];
        return nulls.Take(MostNulls).SelectMany(k => offsets.Select(offset => Cycles(k + offset)));
    }
}
