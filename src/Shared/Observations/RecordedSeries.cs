using Wavemend.Contracts.Candidates;
using Wavemend.Faults;
using Wavemend.Waveforms.Signals;

namespace Wavemend.Observations;

/// <summary>
/// A time series with one place for every sample, and NaN in every gap: where a row is missing, a value is not finite, zeros
/// interrupt the data, or the candidate says so.
/// </summary>
/// <param name="Channels">Each channel's samples.</param>
/// <param name="Window">The places of the candidate's window among them.</param>
internal sealed record RecordedSeries(IReadOnlyList<double[]> Channels, SampleRange Window)
{
    /// <summary>Noise that was recorded with even a few bits never gives this many zeros in a row.</summary>
    private const int FewestZeros = 16;

    /// <summary>Below this share of the largest sample, zeros are those of a noise-free signal that fades, or of a null channel.</summary>
    private const double FadedShare = 1e-5;

    /// <summary>Fewer samples than this cannot be told from none.</summary>
    private const int FewestSamples = 5;

    /// <param name="margin">How many samples to take before and after the window, as far as the table has them.</param>
    /// <exception cref="InvalidInputException">A stated gap names an unknown channel, or the window is all gap.</exception>
    public static RecordedSeries Of(Selection part, IReadOnlyList<StatedGap> gaps, int margin = 0)
    {
        var (sampling, times) = (part.Sampling!, part.Layout.Axis);
        var count = sampling.SampleCount(part.Grid);
        double Place(double seconds) => (seconds - sampling.EpochSeconds) / sampling.StepSeconds;
        var before = (int)Math.Clamp(Math.Round(-Place(times[0])), 0, margin);
        var after = (int)Math.Clamp(Math.Round(Place(times[^1])) + 1 - count, 0, margin);
        var channels = part.Layout.ChannelColumns.Select(column =>
        {
            var samples = new double[before + count + after];
            Array.Fill(samples, double.NaN);
            var (first, rows) = (margin == 0 ? part.Rows : Range.All).GetOffsetAndLength(times.Length);
            for (var row = first; row < first + rows; row++)
            {
                // Rows outside the window were not checked, and may lie between the samples.
                var place = Math.Round(Place(times[row]));
                var isSample = (place >= 0 && place < count) || Math.Abs(Place(times[row]) - place) < 4 * TimeAxis.Slack;
                if (isSample && before + place >= 0 && before + place < samples.Length)
                {
                    samples[before + (int)place] = column.Real.Values[row];
                }
            }

            return samples;
        }).ToList();
        MarkGaps(channels);
        var series = new RecordedSeries(channels, new(before, before + count));
        series.Cut(gaps, part);
        series.RequireSamples(part);
        return series;
    }

    /// <summary>
    /// Turns into NaN what is infinite, and each run of zeros that begins or ends abruptly. Gaps are often filled with zeros, and the
    /// signal would then come out too faint.
    /// </summary>
    public static void MarkGaps(IReadOnlyList<double[]> channels)
    {
        var faded = FadedShare * channels.Max(samples => Largest(samples));
        foreach (var samples in channels)
        {
            bool IsLoud(SampleRange beside) => Largest(Slice(samples, beside.Within(new(0, samples.Length)))) > faded;
            var zeros = SampleRange.Where(samples, value => value == 0).FindAll(run => run.Count >= FewestZeros
                && (IsLoud(new(run.Start - FewestZeros, run.Start)) || IsLoud(new(run.End, run.End + FewestZeros))));
            foreach (var run in zeros.Concat(SampleRange.Where(samples, double.IsInfinity)))
            {
                Slice(samples, run).Fill(double.NaN);
            }
        }
    }

    /// <summary>The window's missing samples in a channel.</summary>
    public List<SampleRange> Gaps(int channel) => SampleRange.Where(Slice(Channels[channel], Window), double.IsNaN);

    /// <summary>Leaves out the stated gaps. One in X, Y or Z is one in each of A, E and T, which are made of them.</summary>
    private void Cut(IReadOnlyList<StatedGap> gaps, Selection part)
    {
        var (names, sampling) = (part.Layout.Channels, part.Sampling!);
        int Place(double seconds) => Window.Start + (int)Math.Clamp(
            Math.Ceiling((seconds - sampling.EpochSeconds) / sampling.StepSeconds - TimeAxis.Slack),
            -Window.Start,
            Channels[0].Length - Window.Start);
        List<string> known = [.. names.Union(part.AllChannels)];
        foreach (var gap in gaps)
        {
            var named = gap.Channels?.Select(name => ChannelChoice.Spelled(name, known)).ToList();
            if (named?.Except(known).FirstOrDefault() is { } unknown)
            {
                throw new InvalidInputException("gaps", $"the data have no channel '{unknown}'", Spelling.Suggest(unknown, known));
            }

            named?.AddRange(named.Intersect(TdiChannels.Correlated).Any() ? TdiChannels.Independent : []);
            foreach (var (_, samples) in names.Zip(Channels).Where(channel => named?.Contains(channel.First) ?? true))
            {
                Slice(samples, new(Place(gap.Stretch.StartSeconds), Place(gap.Stretch.EndSeconds))).Fill(double.NaN);
            }
        }
    }

    private static Span<double> Slice(double[] samples, SampleRange range) => samples.AsSpan(range.Start, Math.Max(0, range.Count));

    private static double Largest(ReadOnlySpan<double> values)
    {
        var largest = 0.0;
        foreach (var value in values)
        {
            largest = double.IsFinite(value) ? Math.Max(largest, Math.Abs(value)) : largest;
        }

        return largest;
    }

    private void RequireSamples(Selection part)
    {
        var empty = part.Layout.Channels.Where((_, c) => Window.Count - Gaps(c).Sum(gap => gap.Count) < FewestSamples).ToList();
        var span = $"from {part.Sampling!.EpochSeconds} to {part.Sampling.EpochSeconds + part.Grid.DurationSeconds} s";
        var isBlank = Channels.All(samples => Largest(Slice(samples, Window)) == 0);
        if (isBlank || empty.Count == Channels.Count)
        {
            throw new InvalidInputException(
                "window",
                $"it is all gap: {span}, the samples are NaN, flagged, zero, missing or in the candidate's gaps",
                "Choose a window that holds data, with --start and --duration, or shorten the candidate's gaps.");
        }

        if (empty.Count > 0)
        {
            throw new InvalidInputException(
                "channels",
                $"{string.Join(", ", empty)} is all gap {span}",
                $"Leave it out with --channels {string.Join(',', part.Layout.Channels.Except(empty))}, or choose another window.");
        }
    }
}
