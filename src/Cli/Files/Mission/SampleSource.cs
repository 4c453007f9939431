using Wavemend.Contracts;
using Wavemend.Contracts.Candidates;
using Wavemend.Contracts.Observations;
using Wavemend.Observations;
using Wavemend.Waveforms.Signals;

namespace Wavemend.Cli.Files.Mission;

/// <summary>How far a long series may be decimated as it is read.</summary>
/// <param name="StepSeconds">The longest step that the user allows.</param>
/// <param name="HighHz">The top of the band, which decides if the user does not.</param>
/// <param name="Gaps">Stretches that must not reach the filter, which would spread a glitch in them.</param>
internal sealed record Decimation(double? StepSeconds, double? HighHz, IReadOnlyList<StatedGap> Gaps);

/// <summary>Evenly spaced channels in a file that may be far too long to hold. It is read in blocks, and decimated on the way.</summary>
/// <param name="ReadBlock">Gives each channel's samples from a row on, with NaN for those that are missing.</param>
internal sealed record SampleSource(
    IReadOnlyList<string> Channels, double StartSeconds, double StepSeconds, long Count, Func<long, int, double[][]> ReadBlock)
{
    /// <summary>A file of up to this many rows takes little memory, and keeps its own step unless the user gives one.</summary>
    private const int ShortRows = 1 << 20;

    private const int BlockRows = 1 << 18;

    /// <summary>The times and channels of a stretch. If they were decimated, the table says which band they still hold.</summary>
    public FileTable Read(Stretch stretch)
    {
        var decimator = new Decimator(FactorFor(stretch.Decimation));
        var (first, count) = RowsOf(stretch, decimator.Factor);
        var columns = Channels.Select(name => new FileColumn(name, new double[count])).ToList();
        var perBlock = Math.Max(BlockRows, 4 * decimator.Reach) / decimator.Factor;
        for (var done = 0; done < count; done += perBlock)
        {
            var length = Math.Min(perBlock, count - done);
            var from = first + (long)done * decimator.Factor - decimator.Reach;
            var block = Padded(from, (length - 1) * decimator.Factor + 2 * decimator.Reach + 1);
            if (decimator.Factor > 1)
            {
                MarkGaps(block, from, stretch.Decimation!.Gaps);
            }

            foreach (var (samples, column) in block.Zip(columns))
            {
                decimator.Apply(samples, column.Real.AsSpan(done, length));
            }
        }

        double[] times = [.. Enumerable.Range(0, count).Select(row => SecondsAt(first + (long)row * decimator.Factor))];
        return new([new(DataLayout.Time, times), .. columns])
        {
            Passband = decimator.Factor == 1 ? null : new(0, Decimator.KeptShare / (decimator.Factor * StepSeconds)),
        };
    }

    private double SecondsAt(long row) => StartSeconds + row * StepSeconds;

    /// <summary>The first row that is not before a time, or <see cref="Count"/>.</summary>
    private long FirstFrom(double seconds) =>
        (long)Math.Clamp(Math.Ceiling((seconds - StartSeconds) / StepSeconds - TimeAxis.Slack), 0, Count);

    private int FactorFor(Decimation? decimation)
    {
        var longest = decimation?.StepSeconds ?? (Count > ShortRows ? Decimator.KeptShare / decimation?.HighHz : null);
        return longest is { } seconds ? Decimator.FactorFor(StepSeconds, seconds) : 1;
    }

    /// <summary>
    /// The first row to keep, and how many are kept. They include the stretch's first, at which a model's parameters hold. There is
    /// one to spare at each end, and a noise estimate gets all those round the stretch that it can use.
    /// </summary>
    private (long First, int Count) RowsOf(Stretch stretch, int factor)
    {
        var start = stretch.StartSeconds ?? StartSeconds;
        var (first, end) = (FirstFrom(start), stretch.DurationSeconds is { } duration ? FirstFrom(start + duration) : Count);
        if (first == Count || end == 0)
        {
            throw new InvalidInputException(
                "window",
                $"from {start} s on, it holds no sample",
                $"Choose one on the data's own clock, which runs from {StartSeconds} to {SecondsAt(Count - 1)} s.");
        }

        var count = (Math.Max(first + 1, end) - first + factor - 1) / factor;
        var most = Math.Min(Limits.Rows, Limits.TableValues / (1 + Channels.Count)) - 2;
        if (count > most)
        {
            throw FileFault.Because(
                $"at a step of {factor * StepSeconds} s, its {count} rows pass the limit of {most}",
                "Give the candidate a band_hz that ends lower, or give --step: the file is then decimated as it is read.");
        }

        var spare = stretch.Noise is NoiseNeed.Estimate or NoiseNeed.OwnOrEstimate
            ? Math.Clamp((most - count) / 2, 1, SeriesEstimator.Margin)
            : 1;
        var before = Math.Min(spare, first / factor);
        var after = Math.Min(spare, (Count - 1 - first) / factor + 1 - count);
        return (first - before * factor, (int)(before + count + after));
    }

    /// <summary>Runs of zeros and stated gaps become NaN before the filter, after which their edges would be smeared.</summary>
    private void MarkGaps(double[][] block, long first, IReadOnlyList<StatedGap> gaps)
    {
        int Place(double seconds) => (int)Math.Clamp(FirstFrom(seconds) - first, 0, block[0].Length);
        RecordedSeries.MarkGaps(block);
        foreach (var gap in gaps)
        {
            // A gap in a channel that the file does not have, such as A, is one in all of X, Y and Z.
            var isInAll = gap.Channels is null || gap.Channels.Except(Channels).Any();
            foreach (var (_, samples) in Channels.Zip(block).Where(channel => isInAll || gap.Channels!.Contains(channel.First)))
            {
                samples.AsSpan(Place(gap.Stretch.StartSeconds)..Place(gap.Stretch.EndSeconds)).Fill(double.NaN);
            }
        }
    }

    /// <summary>A block that may reach past the file's ends, with NaN there.</summary>
    private double[][] Padded(long first, int count)
    {
        var (from, to) = (Math.Max(0, first), Math.Min(Count, first + count));
        var block = ReadBlock(from, (int)(to - from));
        return to - from == count ? block : Array.ConvertAll(block, samples =>
        {
            var padded = Enumerable.Repeat(double.NaN, count).ToArray();
            samples.CopyTo(padded, from - first);
            return padded;
        });
    }
}
