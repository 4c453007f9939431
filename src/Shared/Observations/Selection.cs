using System.Numerics;
using Wavemend.Contracts.Candidates;
using Wavemend.Contracts.Observations;
using Wavemend.Waveforms.Signals;

namespace Wavemend.Observations;

/// <summary>The channels and rows of a table that a candidate picks, and the grid that they give.</summary>
/// <param name="Sampling">Null for a spectrum.</param>
internal sealed record Selection(DataLayout Layout, FrequencyGrid Grid, TimeSampling? Sampling, Range Rows)
{
    /// <summary>A band's edge takes in a bin that it misses by less than this share of a step.</summary>
    private const double EdgeSlack = 1e-6;

    /// <summary>The fewest samples that have two bins between 0 Hz and the Nyquist frequency.</summary>
    private const int FewestSamples = 5;

    /// <summary>The table's channels, picked or not.</summary>
    public IReadOnlyList<string> AllChannels { get; init; } = [];

    public static Selection Of(DataTable table, Candidate candidate)
    {
        var whole = DataLayout.Of(table);
        var unused = TdiDefaults.Of(table.Observable, candidate) is null ? null : TdiDefaults.UnusedChannel;
        var layout = ChannelChoice.Apply(whole, candidate.Channels, unused);
        candidate = table.Passband is { } passband ? candidate with { Band = Inside(passband, candidate.Band) } : candidate;
        var part = layout.IsTimeSeries ? OfTimeSeries(layout, candidate) : OfSpectrum(layout, candidate);
        return part with { AllChannels = whole.Channels };
    }

    /// <summary>
    /// The bins of real samples that lie in a band. Those at 0 Hz and at the Nyquist frequency have no phase and stay out.
    /// </summary>
    public static FrequencyGrid GridOf(int samples, double stepSeconds, FrequencyBand? band) =>
        band?.HighHz * 2 * stepSeconds > 1 + EdgeSlack
            ? throw new InvalidInputException(
                "band_hz",
                $"{band?.HighHz} Hz lies above the Nyquist frequency, {0.5 / stepSeconds} Hz",
                "Lower the band, or sample faster.")
            : Within(new(samples * stepSeconds, 0, (samples + 1) / 2), band);

    /// <summary>Outside its passband a filter has changed the signal, and no template follows that.</summary>
    private static FrequencyBand Inside(FrequencyBand passband, FrequencyBand? band) =>
        band?.LowHz < passband.LowHz * (1 - EdgeSlack) || band?.HighHz > passband.HighHz * (1 + EdgeSlack)
            ? throw new InvalidInputException(
                "band_hz",
                $"it runs from {band?.LowHz} to {band?.HighHz} Hz, but the data were filtered, and are whole only "
                    + $"from {passband.LowHz:G6} to {passband.HighHz:G6} Hz",
                "Narrow the band, or take the data again from a file that holds it, with that band or a shorter --step.")
            : band ?? passband;

    /// <summary>The bins of a time series from which no row is missing.</summary>
    public Spectrum Transform()
    {
        var data = new Spectrum(Grid, Layout.Channels, new Complex[Layout.Channels.Count * Grid.Bins]);
        foreach (var (c, channel) in Layout.ChannelColumns.Index())
        {
            TimeSeriesTransform.ToSpectrum(channel.Real.Values.AsSpan(Rows), Sampling!, Grid, data.Channel(c));
        }

        return data;
    }

    private static Selection OfSpectrum(DataLayout layout, Candidate candidate)
    {
        if (candidate.Window is not null || candidate.Taper > 0 || candidate.Gaps.Count > 0)
        {
            var field = candidate.Window is not null ? "window" : candidate.Taper > 0 ? "taper" : "gaps";
            throw new InvalidInputException(field, "the data are a spectrum", "Remove it, or give a time series.");
        }

        var whole = FrequencyAxis.Grid(layout.Axis);
        var grid = Within(whole, candidate.Band);
        var first = grid.FirstBin - whole.FirstBin;
        return new(layout, grid, null, first..(first + grid.Bins));
    }

    private static Selection OfTimeSeries(DataLayout layout, Candidate candidate)
    {
        Axis.CheckRising(DataLayout.Time, layout.Axis);
        var rows = candidate.Window is { } window ? TimeAxis.Rows(layout.Axis, window) : ..layout.Axis.Length;
        var times = layout.Axis[rows];
        if (times.Length < FewestSamples)
        {
            throw new InvalidInputException(
                DataLayout.Time, $"there are only {times.Length} samples", "Give a longer time series or window.");
        }

        var step = TimeAxis.Step(times);

        // The window's samples count from its start, even where their rows are missing.
        var before = Math.Max(0, Math.Floor((times[0] - candidate.Window?.StartSeconds ?? 0) / step + TimeAxis.Slack));
        var after = Math.Max(0, Math.Ceiling((candidate.Window?.EndSeconds - times[^1] ?? 0) / step - TimeAxis.Slack) - 1);
        var samples = before + Math.Round((times[^1] - times[0]) / step) + 1 + after;
        DataTable.CheckSize(DataLayout.Time, (long)samples, 1 + layout.ChannelColumns.Count);
        return new(layout, GridOf((int)samples, step, candidate.Band), new(times[0] - before * step, step, candidate.Taper), rows);
    }

    public static FrequencyGrid Within(FrequencyGrid grid, FrequencyBand? band)
    {
        var first = Math.Max(Math.Max(1, grid.FirstBin), Math.Ceiling((band?.LowHz ?? 0) * grid.DurationSeconds - EdgeSlack));
        var last = Math.Min(
            grid.FirstBin + grid.Bins - 1, Math.Floor((band?.HighHz ?? double.MaxValue) * grid.DurationSeconds + EdgeSlack));
        return last > first
            ? new(grid.DurationSeconds, (int)first, (int)(last - first) + 1)
            : throw new InvalidInputException(
                "band_hz",
                $"it holds fewer than two bins of the data, which run from {grid.LowHz} to {grid.HighHz} Hz",
                "Give a band in Hz within them.");
    }
}
