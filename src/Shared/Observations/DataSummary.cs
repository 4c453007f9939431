using Wavemend.Contracts.Candidates;
using Wavemend.Contracts.Results;

namespace Wavemend.Observations;

/// <summary>Says what an observation is: as a result's record, and in words.</summary>
internal static class DataSummary
{
    /// <summary>A taper that costs less of the signal-to-noise ratio than this is not worth a sentence.</summary>
    private const double NotableLoss = 0.02;

    public static DataRecord Of(Observation observation, Candidate candidate)
    {
        var (grid, channels, _) = observation.Data;
        var record = new DataRecord(channels, grid.DurationSeconds, [grid.LowHz, grid.HighHz], observation.NoiseSource)
        {
            Observation = candidate.Observation,
            Observable = observation.Observable,
        };
        if (observation.Sampling is not var (epoch, step, taper))
        {
            return record;
        }

        var gaps = observation.Series?.Noise.Channels.Select(channel => channel.Gaps).ToList() ?? [];
        var kinds = gaps.Zip(channels).Where(one => one.First.Count > 0)
            .GroupBy(one => gaps.FindIndex(one.First.SequenceEqual), one => one.Second).ToList();
        return record with
        {
            FirstSampleS = epoch,
            StepS = step,
            WindowS = candidate.Window is { } window ? [window.StartSeconds, window.DurationSeconds] : null,
            Taper = taper,
            DutyCycle = 1 - gaps.SelectMany(channel => channel).Sum(gap => gap.Count * step) / (channels.Count * grid.DurationSeconds),
            Gaps = kinds.ConvertAll(kind => new ChannelGaps(
                [.. kind],
                gaps[kind.Key].Count,
                [.. gaps[kind.Key].OrderByDescending(gap => gap.Count).Take(DataRecord.MostGapsListed / kinds.Count)
                    .OrderBy(gap => gap.Start).Select(gap => new[] { epoch + gap.Start * step, gap.Count * step })])),
        };
    }

    public static string InWords(DataRecord data)
    {
        var bins = Math.Round((data.BandHz[1] - data.BandHz[0]) * data.DurationS) + 1;
        var count = data.Gaps?.Select(gaps => gaps.Count).DefaultIfEmpty().Max();
        string?[] sentences =
        [
            $"Channels {string.Join(", ", data.Channels)}: {bins} bins from {data.BandHz[0]:G6} to {data.BandHz[1]:G6} Hz "
                + $"over {data.DurationS} s, with {data.Noise}.",
            data.FirstSampleS is { } first ? $"Models count time from the first sample, at {Exactly(first)} s." : null,
            count > 0 ? $"{(count == 1 ? "1 gap leaves" : $"{count} gaps leave")} {100 * data.DutyCycle:G4}% of the samples." : null,
            TaperWarning(data),
        ];
        return string.Join(' ', sentences.OfType<string>());
    }

    public static string? TaperWarning(DataRecord data) => data.TaperCost is { LostShare: > NotableLoss } cost
        ? $"The taper costs {100 * cost.LostShare:F0}% of the signal-to-noise ratio: it is {cost.Snr:F1}, and would be "
            + $"{cost.SnrWithout:F1} without. The window's ends need none."
        : null;

    /// <summary>A GPS time on a grid of 1/2ⁿ s is exact in more digits than the shortest form prints.</summary>
    public static string Exactly(double seconds) =>
        double.IsInteger(seconds * (1 << 16)) && Math.Abs(seconds) < 1e15 ? $"{seconds:F16}".TrimEnd('0').TrimEnd('.') : $"{seconds}";
}
