using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.InteropServices;
using Wavemend.Numerics.Fourier;
using Wavemend.Waveforms.Signals;

namespace Wavemend.Waveforms.Noise.Series;

/// <summary>
/// The slow samples on which a job's series are compared. They reach past both ends of the window, which therefore do not meet.
/// </summary>
internal sealed class BandLine
{
    private readonly int samples;
    private readonly RealDft window;

    /// <param name="firstSample">The earliest full-rate sample of any channel's lead-in.</param>
    public BandLine(int samples, double stepSeconds, FrequencyGrid grid, int firstSample)
    {
        this.samples = samples;
        StepSeconds = stepSeconds;
        Grid = grid;
        Rate = new(samples, grid);
        var start = Rate.Slow(firstSample) - Rate.Reach;
        Range = new(start, start + RealDft.FastLength(Rate.Length + Rate.Reach + 1 - start));
        window = new(Rate.Length);
        Transform = new(Range.Count);
    }

    /// <summary>Of the full-rate samples.</summary>
    public double StepSeconds { get; }

    /// <summary>The templates' bins.</summary>
    public FrequencyGrid Grid { get; }

    public BandRate Rate { get; }

    /// <summary>Counted from the window's first sample.</summary>
    public SampleRange Range { get; }

    /// <summary>Takes a series over <see cref="Range"/> to its bins.</summary>
    public RealDft Transform { get; }

    /// <summary>The size of the array that <see cref="ToPeriod"/> takes.</summary>
    public int PeriodPlaces => window.Places;

    public double SlowStepSeconds => Grid.DurationSeconds / Rate.Length;

    /// <summary>The frequency of one of <see cref="Transform"/>'s bins.</summary>
    public double FrequencyHz(int bin) => Rate.FirstBin / Grid.DurationSeconds + bin / (Range.Count * SlowStepSeconds);

    /// <summary>The places of the band's bins in an array of <see cref="PeriodPlaces"/> numbers.</summary>
    public Span<Complex> Band(Span<double> period) =>
        MemoryMarshal.Cast<double, Complex>(period).Slice(Grid.FirstBin - Rate.FirstBin, Grid.Bins);

    /// <summary>From bins to the slow samples of the window. A template repeats them along the line.</summary>
    public void ToPeriod(Span<double> period) => window.Inverse(period);

    public void FromPeriod(Span<double> period) => window.Forward(period);

    /// <summary>The line in pieces, each with its place on the line and in the period that repeats along it.</summary>
    public IEnumerable<(int Line, int Period, int Count)> Repeats()
    {
        for (var sample = Range.Start; sample < Range.End;)
        {
            var place = (sample % Rate.Length + Rate.Length) % Rate.Length;
            var count = Math.Min(Rate.Length - place, Range.End - sample);
            yield return (sample - Range.Start, place, count);
            sample += count;
        }
    }

    /// <summary>F·u on the line. The full-rate series u, which starts at <paramref name="start"/>, is overwritten.</summary>
    public double[] Slowed(double[] series, int start)
    {
        var line = new double[Range.Count];
        if (Rate.IsFullRate)
        {
            series.CopyTo(line, start - Range.Start);
            return line;
        }

        // A transform of the window would mix its two ends, so the samples near them are spread one by one.
        var margin = Rate.Fast(Rate.Reach + 2);
        var used = new SampleRange(series.AsSpan().IndexOfAnyExcept(0.0), series.AsSpan().LastIndexOfAnyExcept(0.0) + 1).Shifted(start);
        var middle = used.Within(new(margin, samples - margin));
        var spreadsAll = middle.Count < Math.Min(samples / 16, 8 * margin) || middle.Count <= 0;
        foreach (var part in used.Within(new(start, samples)).Without(spreadsAll ? [] : [middle]))
        {
            var values = series.AsSpan(part.Start - start, part.Count);
            var spread = line.AsSpan(Rate.Spread(part).Start - Range.Start, Rate.Spread(part).Count);
            TensorPrimitives.Add(spread, Rate.Slowed(part, [values.ToArray()])[0], spread);
            values.Clear();
        }

        if (!spreadsAll)
        {
            var inside = line.AsSpan(-Range.Start, Rate.Length);
            TensorPrimitives.Add(inside, SlowedPeriod(series.AsSpan(-start)), inside);
        }

        return line;
    }

    private double[] SlowedPeriod(Span<double> series)
    {
        var transform = new RealDft(samples);
        var values = samples == transform.Places ? series : (double[])[.. series, 0];
        transform.Forward(values);
        var period = values.Slice(2 * Rate.FirstBin, Rate.Length).ToArray();
        period[1] = 0;
        for (var i = 0; i < period.Length; i++)
        {
            period[i] *= Rate.Gain((double)(i / 2) / Rate.Length);
        }

        window.Inverse(period);
        return period;
    }
}
