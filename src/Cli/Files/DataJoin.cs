using Wavemend.Contracts.Observations;
using Wavemend.Observations;

namespace Wavemend.Cli.Files;

/// <summary>Makes one data table of several files, such as one for each detector.</summary>
internal static class DataJoin
{
    /// <param name="tables">Each with the words by which a fault names it.</param>
    /// <exception cref="InvalidInputException">They share a channel, or have no stretch or bins in common.</exception>
    public static DataTable Of(IReadOnlyList<(string Field, DataTable Table)> tables)
    {
        if (tables is [var only])
        {
            return only.Table;
        }

        var layouts = tables.Select(file => DataLayout.Of(file.Table)).ToList();
        foreach (var (i, (field, table)) in tables.Index())
        {
            if (layouts[i].Channels.Intersect(layouts.Take(i).SelectMany(earlier => earlier.Channels)).FirstOrDefault() is { } twice)
            {
                throw new InvalidInputException(
                    field, $"an earlier file has the channel {twice} too", "Give each file's channel a name, as in --data L1:FILE.");
            }

            if (layouts[i].IsTimeSeries != layouts[0].IsTimeSeries || table.Rows < 2)
            {
                throw new InvalidInputException(
                    field, "it does not go with the first file", "Give all as time series or all as spectra, with two rows or more.");
            }
        }

        var observable = Observables.Agreed("--data", tables.Select(file => (file.Field, file.Table.Observable)));
        var joined = (layouts[0].IsTimeSeries ? CommonSamples.Of(tables) : CommonBins(tables)) with { Observable = observable };
        DataLayout.Of(joined);
        return joined;
    }

    /// <summary>Spectra of one duration differ only in how far they reach.</summary>
    private static DataTable CommonBins(IReadOnlyList<(string Field, DataTable Table)> tables)
    {
        var axes = tables.Select(file => DataLayout.Of(file.Table).Axis).ToList();
        axes.ForEach(axis => Axis.CheckRising(DataLayout.Frequency, axis));
        var slack = TimeAxis.Slack * Axis.TypicalStep(axes[0]);
        var (low, high) = (axes.Max(axis => axis[0]) - slack, axes.Min(axis => axis[^1]) + slack);
        DataTable Common(DataTable table, double[] axis) =>
            table.Slice(axis.Count(hz => hz < low), axis.Count(hz => hz >= low && hz <= high));
        var parts = tables.Select(file => file.Table).Zip(axes, Common).ToList();
        double[] Frequencies(DataTable part) => part.Columns.Single(column => column.Name == DataLayout.Frequency).Values;
        var first = Frequencies(parts[0]);
        var unlike = parts.FindLastIndex(part => part.Rows == 0 || part.Rows != first.Length
            || Frequencies(part).Zip(first).Any(pair => Math.Abs(pair.First - pair.Second) > slack));
        return unlike >= 0
            ? throw new InvalidInputException(
                tables[unlike].Field, "its bins are not those of the first file", "Give spectra of one duration, over the same band.")
            : new([.. parts[0].Columns, .. parts.Skip(1).SelectMany(part => part.Columns).Where(one => one.Name != DataLayout.Frequency)]);
    }
}
