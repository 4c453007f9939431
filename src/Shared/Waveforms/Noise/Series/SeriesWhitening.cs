using System.Numerics;
using System.Runtime.InteropServices;
using Wavemend.Numerics.Algebra;
using Wavemend.Waveforms.Signals;

namespace Wavemend.Waveforms.Noise.Series;

/// <param name="FullRatePowers">Each channel's χ² at all frequencies.</param>
internal sealed record WhitenedSeries(SeriesWhitening Whitening, double[] Data, double[] FullRatePowers);

/// <summary>
/// The exact likelihood of a time series with gaps, open ends and noise that changes: χ² = rᵀC⁻¹r over the observed samples, with
/// C(t, t′) = ∫ √(S(f, t)·S(f, t′)) cos 2πf(t − t′) df. Data are whitened once at their full rate, and templates at the band's.
/// </summary>
/// <remarks>docs/gaps.md has the method, and its measured error against the dense form.</remarks>
internal sealed class SeriesWhitening : IWhitening
{
    /// <summary>Conjugate gradients stop after this many steps, or when this share of their first gradient is left.</summary>
    private const int ColourSteps = 40;

    private const double ColourTolerance = 1e-5;

    private readonly BandLine line;
    private readonly ChannelWhitening[] channels;

    private SeriesWhitening(SeriesNoise noise, SignalLayout layout, SampleWhitening[] samples)
    {
        line = new(noise.Samples, noise.StepSeconds, layout.Grid, samples.Min(channel => channel.Span.Start));
        channels = OneForEachKind(noise, c => new ChannelWhitening(samples[c], noise.Channels[c].Density, line, noise.Ends));
        var observed = noise.Channels.Sum(channel => (double)noise.Samples - channel.Gaps.Sum(gap => gap.Count));
        DegreesOfFreedom = Math.Max(1, (int)(observed * line.Rate.PassedShare));
        var (bins, duration) = (line.Range.Count / 2, line.Range.Count * line.SlowStepSeconds);
        int Bin(double hz) => (int)Math.Round((hz - line.FrequencyHz(0)) * duration);
        var band = new SampleRange(Bin(layout.Grid.LowHz), Bin(layout.Grid.HighHz) + 1).Within(new(1, bins));
        Layout = new WhitenedLayout(layout.Channels, bins, line.FrequencyHz(0), line.Range.Start * line.SlowStepSeconds, duration, band)
        {
            DensityError = noise.DensityError,
        }.Sampled(layout, c => noise.Channels[c].Gaps);
    }

    public int Length => channels.Length * line.Range.Count;

    public int SpectrumLength => channels.Length * line.Grid.Bins;

    public WhitenedLayout Layout { get; }

    public int DegreesOfFreedom { get; }

    /// <summary>The whitening of templates alone.</summary>
    public static SeriesWhitening Of(SeriesNoise noise, SignalLayout layout) => new(noise, layout, OfSamples(noise, layout));

    /// <summary>The whitening, and a series whitened as data.</summary>
    /// <param name="series">The window's samples in each channel. Those in the gaps are not looked at.</param>
    public static WhitenedSeries Of(SeriesNoise noise, SignalLayout layout, IReadOnlyList<double[]> series, OutOfBandSignals? beyond = null)
    {
        var samples = OfSamples(noise, layout);
        series = beyond?.TakenFrom(series, samples) ?? series;
        var whitening = new SeriesWhitening(noise, layout, samples);
        var data = new double[whitening.Length];
        double[] powers =
            [.. series.Select((channel, c) => whitening.channels[c].WhitenData(samples[c], channel, whitening.Part(data, c)))];
        return new(whitening, data, powers);
    }

    public double[] Whiten(ReadOnlySpan<Complex> spectrum)
    {
        var vector = GC.AllocateUninitializedArray<double>(Length);
        MemoryMarshal.Cast<Complex, double>(spectrum).CopyTo(vector);
        WhitenInPlace(vector);
        return vector;
    }

    public void WhitenInPlace(Span<double> vector)
    {
        // A channel's vector is longer than its bins, so the last must move out of the way first.
        for (var c = channels.Length - 1; c >= 0; c--)
        {
            var bins = MemoryMarshal.Cast<double, Complex>(vector).Slice(c * line.Grid.Bins, line.Grid.Bins);
            channels[c].WhitenTemplate(bins, Part(vector, c));
        }
    }

    /// <summary>Least squares by conjugate gradients, preconditioned with the bins' own weights.</summary>
    public Complex[] Colour(ReadOnlySpan<double> vector)
    {
        double[] weights = [.. channels.SelectMany(channel => channel.Weights()).SelectMany(weight => new[] { weight, weight })];
        var (spectrum, miss) = (new double[weights.Length], vector.ToArray());
        var gradient = Transpose(miss);
        var direction = gradient / weights;
        var power = gradient.Dot(direction);
        var enough = ColourTolerance * ColourTolerance * power;
        for (var step = 0; step < ColourSteps && power > enough; step++)
        {
            var image = Whiten(MemoryMarshal.Cast<double, Complex>(direction));
            spectrum.AddScaled(power / image.NormSquared, direction);
            miss.AddScaled(-power / image.NormSquared, image);
            gradient = Transpose(miss);
            var next = gradient.Dot(gradient / weights);
            direction = gradient / weights + next / power * direction;
            power = next;
        }

        return MemoryMarshal.Cast<double, Complex>(spectrum).ToArray();
    }

    private static SampleWhitening[] OfSamples(SeriesNoise noise, SignalLayout layout) =>
        OneForEachKind(noise, c => new SampleWhitening(noise.Channels[c], noise.Samples, noise.StepSeconds, layout.Grid));

    /// <summary>Channels with the same noise and gaps share what is made for them.</summary>
    private static T[] OneForEachKind<T>(SeriesNoise noise, Func<int, T> make)
    {
        var made = new T[noise.Channels.Count];
        for (var c = 0; c < made.Length; c++)
        {
            var twin = noise.Channels.Take(c).ToList().FindIndex(noise.Channels[c].IsSameAs);
            made[c] = twin >= 0 ? made[twin] : make(c);
        }

        return made;
    }

    private Span<double> Part(Span<double> vector, int channel) => vector.Slice(channel * line.Range.Count, line.Range.Count);

    private double[] Transpose(double[] vector)
    {
        var (copy, spectrum) = (vector.ToArray(), new double[2 * SpectrumLength]);
        for (var c = 0; c < channels.Length; c++)
        {
            var bins = MemoryMarshal.Cast<double, Complex>(spectrum.AsSpan()).Slice(c * line.Grid.Bins, line.Grid.Bins);
            channels[c].Transpose(Part(copy, c), bins);
        }

        return spectrum;
    }
}
