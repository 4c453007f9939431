using System.Numerics;
using Wavemend.Numerics;
using Wavemend.Numerics.Algebra;
using Wavemend.Waveforms.Signals;

namespace Wavemend.Waveforms.Noise.Series;

/// <summary>
/// What the data's signals are expected to have outside the band. Gaps and open ends carry that into the band, where no template has
/// it, so it is taken out of the data first.
/// </summary>
/// <param name="Inside">The analysed signal within the band.</param>
/// <param name="Sides">Each is one signal on one side of the band, in parts from the band outwards.</param>
internal sealed record OutOfBandSignals(Spectrum Inside, IReadOnlyList<Spectrum[]> Sides)
{
    /// <summary>Signals are followed to this many times the band's highest frequency, and as far below its lowest.</summary>
    private const int Reach = 4;

    /// <summary>The fall in χ² that shows that the data hold a part. An injection may stop at the band, or a model fail there.</summary>
    private const double LeastGain = 4;

    /// <summary>Where parts meet, over the frequency of the band's edge. A fit in the band stays in phase for some way beyond it.</summary>
    private static readonly double[] Ratios = [1, 1.4, 2, Reach];

    /// <summary>The layout on which to make the signals. Null if the band leaves out no bin.</summary>
    public static SignalLayout? Widened(SignalLayout layout)
    {
        var grid = layout.Grid;
        var first = Math.Max(1, grid.FirstBin / Reach);
        var end = (int)Math.Min((layout.Sampling!.SampleCount(grid) + 1) / 2, (long)Reach * (grid.FirstBin + grid.Bins));
        return end - first > grid.Bins ? layout with { Grid = grid with { FirstBin = first, Bins = end - first } } : null;
    }

    /// <summary>A signal's bins below a band and those above it, each in parts from the band outwards.</summary>
    public static IEnumerable<Spectrum[]> SidesOf(Spectrum wide, FrequencyGrid band)
    {
        Spectrum[] Side(Func<double, double> binAt)
        {
            int[] edges = [.. Ratios.Select(ratio => (int)Math.Clamp(binAt(ratio) - wide.Grid.FirstBin, 0, wide.Grid.Bins))];
            return [.. edges.Zip(edges[1..], (inner, outer) => Part(Math.Min(inner, outer), Math.Max(inner, outer))).TakeWhile(part =>
                Array.TrueForAll(part.Values, Complex.IsFinite) && Array.Exists(part.Values, bin => bin != 0))];
        }

        Spectrum Part(int start, int end) => new(
            wide.Grid with { FirstBin = wide.Grid.FirstBin + start, Bins = end - start },
            wide.Channels,
            [.. wide.Channels.SelectMany((_, c) => wide.Channel(c)[start..end].ToArray())]);

        return new[] { Side(ratio => band.FirstBin / ratio), Side(ratio => (band.FirstBin + band.Bins) * ratio) }
            .Where(side => side.Length > 0);
    }

    /// <summary>Each channel's samples, less each side up to the first part that they do not prove to hold.</summary>
    public IReadOnlyList<double[]> TakenFrom(IReadOnlyList<double[]> series, SampleWhitening[] whitenings)
    {
        if (Sides.Count == 0)
        {
            return series;
        }

        int[] channels = [.. Enumerable.Range(0, series.Count)];
        double[] Samples(Spectrum spectrum, int c) => TimeSeriesTransform.ToSamples(spectrum.Channel(c), spectrum.Grid, series[c].Length);

        var residuals = Threads.Map(channels, c => whitenings[c].Whiten(series[c] - Samples(Inside, c)));
        foreach (var side in Sides)
        {
            foreach (var part in side)
            {
                var samples = Threads.Map(channels, c => Samples(part, c));
                var whitened = Threads.Map(channels, c => whitenings[c].Whiten(samples[c]));
                if (!(channels.Sum(c => 2 * residuals[c].Dot(whitened[c]) - whitened[c].NormSquared) > LeastGain))
                {
                    break;
                }

                series = [.. series.Zip(samples, (data, signal) => data - signal)];
                Array.ForEach(channels, c => residuals[c].AddScaled(-1, whitened[c]));
            }
        }

        return series;
    }
}
