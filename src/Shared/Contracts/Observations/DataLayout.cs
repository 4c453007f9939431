using Wavemend.Faults;

namespace Wavemend.Contracts.Observations;

/// <summary>The columns of one channel.</summary>
/// <param name="Real">The samples of a time series, or the real parts of a spectrum.</param>
internal sealed record ChannelColumns(string Name, DataColumn Real, DataColumn? Imaginary, DataColumn? Density);

/// <summary>
/// The meaning of a table's columns: <c>time_s</c> and one column a channel, or <c>frequency_hz</c> and for each channel X the
/// columns <c>X_re</c>, <c>X_im</c> and perhaps <c>X_psd</c>. Channels are in the order of their names, whatever that of the columns.
/// </summary>
internal sealed record DataLayout(bool IsTimeSeries, double[] Axis, IReadOnlyList<ChannelColumns> ChannelColumns)
{
    public const string Time = "time_s";
    public const string Frequency = "frequency_hz";
    public const string RealSuffix = "_re";
    public const string ImaginarySuffix = "_im";
    public const string DensitySuffix = "_psd";

    private const string Forms =
        "Give frequency_hz with X_re, X_im and optionally X_psd for each channel X, or time_s with one column a channel.";

    public IReadOnlyList<string> Channels => [.. ChannelColumns.Select(channel => channel.Name)];

    public bool HasDensities => ChannelColumns[0].Density is not null;

    public static DataLayout Of(DataTable table)
    {
        DataTable.CheckSize("data", table.Rows, table.Columns.Count);
        InvalidInputException.ThrowIfAny([.. ShapeFaults(table)]);
        var axes = table.Columns.Where(column => column.Name is Time or Frequency).ToList();
        if (axes is not [var axis])
        {
            var names = string.Join(", ", table.Columns.Select(column => Quote.Short(column.Name)));
            var cause = axes.Count == 0 ? "there is no column frequency_hz or time_s" : "there is both frequency_hz and time_s";
            throw new InvalidInputException("columns", $"{cause} among {names}", Forms);
        }

        var rest = table.Columns.Where(column => column.Name != axis.Name).ToList();
        var channels = axis.Name == Time ? TimeChannels(rest) : SpectrumChannels(rest);
        return channels.Count is 0 or > Limits.Channels
            ? throw new InvalidInputException(
                "columns", $"there are {channels.Count} channels, and 1 to {Limits.Channels} are allowed", Forms)
            : new(axis.Name == Time, axis.Values, [.. channels.OrderBy(channel => channel.Name, StringComparer.Ordinal)]);
    }

    private static IEnumerable<InputFault> ShapeFaults(DataTable table)
    {
        if (table.Rows == 0)
        {
            yield return new("data", "there are no rows", "Give a table with data in it.");
        }

        foreach (var twins in table.Columns.GroupBy(column => column.Name))
        {
            if (twins.Key.Length is 0 or > Limits.NameLength || twins.Key.Any(char.IsControl))
            {
                yield return new(
                    "columns", $"'{Quote.Short(twins.Key)}' is no name", $"Give each 1 to {Limits.NameLength} plain characters.");
            }
            else if (twins.Count() > 1)
            {
                yield return new(twins.Key, "two columns have this name", "Remove or rename one.");
            }
            else if (twins.Single().Values.Length is var rows && rows != table.Rows)
            {
                yield return new(twins.Key, $"it has {rows} rows, and the first column has {table.Rows}", "Give columns of one length.");
            }
        }
    }

    private static List<ChannelColumns> TimeChannels(List<DataColumn> columns)
    {
        InvalidInputException.ThrowIfAny(
            [.. columns.Where(column => ChannelOf(column) is not null)
                .Select(column => new InputFault(column.Name, "a time series has no such column", Forms))]);
        return [.. columns.Select(column => new ChannelColumns(column.Name, column, null, null))];
    }

    private static List<ChannelColumns> SpectrumChannels(List<DataColumn> columns)
    {
        var byName = columns.ToDictionary(column => column.Name);
        var channels = columns.Select(ChannelOf).OfType<string>().Distinct().ToList();
        string[] needed = channels.Exists(channel => byName.ContainsKey(channel + DensitySuffix))
            ? [RealSuffix, ImaginarySuffix, DensitySuffix]
            : [RealSuffix, ImaginarySuffix];
        var unknown = columns.Where(column => ChannelOf(column) is null)
            .Select(column => new InputFault(column.Name, "a spectrum has no such column", Forms));
        var missing = channels.SelectMany(channel => needed, (channel, suffix) => channel + suffix).Where(name => !byName.ContainsKey(name))
            .Select(name =>
                new InputFault(name, "the column is missing", "Give X_re and X_im for every channel X, and X_psd for all or none."));
        InvalidInputException.ThrowIfAny([.. unknown, .. missing]);
        return channels.ConvertAll(channel => new ChannelColumns(
            channel, byName[channel + RealSuffix], byName[channel + ImaginarySuffix], byName.GetValueOrDefault(channel + DensitySuffix)));
    }

    private static string? ChannelOf(DataColumn column) => column.Name.LastIndexOf('_') is var end and > 0
        && column.Name[end..] is RealSuffix or ImaginarySuffix or DensitySuffix
            ? column.Name[..end]
            : null;
}
