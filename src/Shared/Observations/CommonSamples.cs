using Wavemend.Contracts.Candidates;
using Wavemend.Contracts.Observations;
using Wavemend.Waveforms.Signals;

namespace Wavemend.Observations;

/// <summary>Puts time series of different rates and starts on the times of the slowest, over the stretch that all of them cover.</summary>
internal static class CommonSamples
{
    /// <summary>
    /// In steps, beyond what the times' own rounding explains. It turns the highest frequency by a third of a milliradian.
    /// </summary>
    private const double SameTime = 1e-4;

    /// <param name="tables">Each with the words by which a fault names it.</param>
    /// <exception cref="InvalidInputException">They do not overlap.</exception>
    public static DataTable Of(IReadOnlyList<(string Field, DataTable Table)> tables)
    {
        var series = tables.Select(file => Series.Of(file.Table)).ToList();
        var slowest = series.MaxBy(one => one.Step)!;
        var (from, to) = (series.Max(one => one.Start), series.Min(one => one.End));
        var (first, last) = (Math.Ceiling(slowest.PlaceOf(from) - TimeAxis.Slack), Math.Floor(slowest.PlaceOf(to) + TimeAxis.Slack));
        if (last <= first)
        {
            throw new InvalidInputException(
                tables[series.FindIndex(one => one.Start == from)].Field,
                $"it starts at {from} s, and another file ends at {to} s",
                "Give files that overlap, on one clock.");
        }

        DataTable.CheckSize("data", (long)(last - first + 1), 1 + series.Sum(one => one.Channels.Count));
        double[] times = [.. Enumerable.Range(0, (int)(last - first + 1)).Select(i => slowest.Start + (first + i) * slowest.Step)];
        List<DataColumn> columns = [new(DataLayout.Time, times)];
        var passbands = tables.Select(file => file.Table.Passband).OfType<FrequencyBand>().ToList();
        foreach (var one in series)
        {
            var (offset, stride) = (one.PlaceOf(slowest.Start) + first * slowest.Step / one.Step, slowest.Step / one.Step);
            var slack = SameTime + 2 * (Math.BitIncrement(Math.Abs(from)) - Math.Abs(from)) / one.Step;
            var isOnGrid = Math.Abs(offset - Math.Round(offset)) < slack && Math.Abs(stride - 1) * times.Length < SameTime;
            var filter = new SincFilter(stride);
            columns.AddRange(one.Channels.Select(channel => channel with
            {
                Values = isOnGrid
                    ? channel.Values[(int)Math.Round(offset)..((int)Math.Round(offset) + times.Length)]
                    : filter.Resample(channel.Values, offset, times.Length),
            }));
            if (!isOnGrid)
            {
                passbands.Add(new(0, SincFilter.KeptShare / slowest.Step));
            }
        }

        // The filter has no values near the ends of a series.
        bool IsWhole(int row) => columns.TrueForAll(column => !double.IsNaN(column.Values[row]));
        var start = Enumerable.Range(0, times.Length).FirstOrDefault(IsWhole);
        var end = Enumerable.Range(0, times.Length).LastOrDefault(IsWhole, times.Length - 1) + 1;
        return new DataTable(columns).Slice(start, end - start) with
        {
            Passband = passbands.Count == 0 ? null : new(passbands.Max(band => band.LowHz), passbands.Min(band => band.HighHz)),
        };
    }

    /// <summary>Evenly spaced samples, with NaN where a table has no row.</summary>
    private sealed record Series(double Start, double Step, IReadOnlyList<DataColumn> Channels)
    {
        public double End => Start + (Channels[0].Values.Length - 1) * Step;

        public static Series Of(DataTable table)
        {
            var (_, times, channels) = DataLayout.Of(table);
            Axis.CheckRising(DataLayout.Time, times);
            var step = TimeAxis.Step(times);
            var count = (long)Math.Round((times[^1] - times[0]) / step) + 1;
            DataTable.CheckSize("data", count, table.Columns.Count);
            DataColumn Filled(DataColumn column)
            {
                var values = Enumerable.Repeat(double.NaN, (int)count).ToArray();
                for (var row = 0; row < times.Length; row++)
                {
                    values[(int)Math.Round((times[row] - times[0]) / step)] = column.Values[row];
                }

                return column with { Values = values };
            }

            return new(times[0], step, [.. channels.Select(channel => count == times.Length ? channel.Real : Filled(channel.Real))]);
        }

        public double PlaceOf(double seconds) => (seconds - Start) / Step;
    }
}
