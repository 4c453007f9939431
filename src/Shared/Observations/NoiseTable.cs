using Wavemend.Contracts.Candidates;
using Wavemend.Contracts.Observations;
using Wavemend.Waveforms.Noise;
using Wavemend.Waveforms.Signals;

namespace Wavemend.Observations;

/// <summary>One channel's density from the user's table.</summary>
internal static class NoiseTable
{
    public const string Source = "the given noise table";

    /// <summary>A table's end may fall short of the band by this ratio, as it does when its frequencies are rounded.</summary>
    private const double EndSlack = 1e-4;

    /// <summary>Its times are on the data's own clock.</summary>
    /// <exception cref="InvalidInputException">The table lacks the channel, or does not span the band.</exception>
    public static NoiseSurface Surface(TabulatedNoise table, string channel, FrequencyGrid grid)
    {
        var curves = table.Curves();
        var (low, high) = (curves.Max(rows => table.FrequencyHz[rows.Start]), curves.Min(rows => table.FrequencyHz[rows.End.Value - 1]));
        if (grid.LowHz < low * (1 - EndSlack) || grid.HighHz > high * (1 + EndSlack))
        {
            throw new InvalidInputException(
                "noise",
                $"the curve runs from {low} to {high} Hz, but the band from {grid.LowHz} to {grid.HighHz} Hz",
                "Extend the noise curve, or narrow the band with --band.");
        }

        var densities = table.Densities.GetValueOrDefault(channel) ?? table.Densities.GetValueOrDefault(TabulatedNoise.EveryChannel)
            ?? throw new InvalidInputException(
                "noise",
                $"the table has no density for channel {channel}",
                $"Add a column {channel}_psd, or give one curve for all channels.");

        // A power law stays the same when rows are added, so curves on different frequencies can share them all.
        double[] frequencies = [.. table.FrequencyHz.Distinct().Order()];
        DataTable.CheckSize("noise", (long)frequencies.Length * curves.Count, 1);
        return new(
            [.. curves.Select(rows => table.TimeSeconds?[rows.Start] ?? 0)],
            frequencies,
            [.. curves.Select(rows => Array.ConvertAll(frequencies, new TabulatedCurve(table.FrequencyHz[rows], densities[rows]).At))]);
    }

    /// <summary>The same over a window, with time counted from its first sample.</summary>
    /// <exception cref="InvalidInputException">The table lacks the channel, or does not span the band or the window.</exception>
    public static NoiseSurface During(TabulatedNoise table, string channel, FrequencyGrid grid, TimeSampling sampling)
    {
        var (first, step) = (sampling.EpochSeconds, sampling.StepSeconds);
        var last = first + grid.DurationSeconds - step;
        if (table.TimeSeconds is { } times && (times[0] > first + step || times[^1] < last - step))
        {
            throw new InvalidInputException(
                "noise",
                $"the table runs from {times[0]} to {times[^1]} s, but the data from {first} to {last} s",
                "Extend the table on the data's own clock, or choose a window within it with --start and --duration.");
        }

        return Surface(table, channel, grid).During(first, grid.DurationSeconds);
    }
}
