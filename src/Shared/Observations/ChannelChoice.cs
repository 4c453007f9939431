using Wavemend.Contracts;
using Wavemend.Contracts.Observations;
using Wavemend.Faults;
using Wavemend.Waveforms.Signals;

namespace Wavemend.Observations;

/// <summary>Picks the channels to analyse. Their noise must be independent, so X, Y and Z become A, E and T.</summary>
internal static class ChannelChoice
{
    /// <param name="wanted">Null takes all.</param>
    /// <param name="unused">A channel that all does not take in, unless it is the only one.</param>
    public static DataLayout Apply(DataLayout layout, IReadOnlyList<string>? wanted, string? unused = null)
    {
        var channels = layout.ChannelColumns;
        wanted = wanted?.Select(name => Spelled(name, [.. layout.Channels.Union(TdiChannels.Independent)])).ToList();
        var missing = (wanted ?? TdiChannels.Independent).Except(layout.Channels).ToList();
        if (!TdiChannels.Correlated.Except(layout.Channels).Any() && !layout.HasDensities
            && missing.Intersect(TdiChannels.Independent).Any())
        {
            var others = channels.ExceptBy([.. TdiChannels.Correlated, .. TdiChannels.Independent], channel => channel.Name);
            channels = [.. others, .. ToAet(channels, layout.IsTimeSeries)];
        }

        var names = channels.Select(channel => channel.Name).ToList();
        InvalidInputException.ThrowIfAny([.. (wanted ?? []).Except(names).Take(Limits.Channels).Select(name =>
            new InputFault("channels", $"the data have no channel '{name}'", Spelling.Suggest(name, names)))]);
        if ((wanted ?? names).Intersect(TdiChannels.Correlated).Count() > 1)
        {
            throw new InvalidInputException(
                "channels",
                "X, Y and Z share their noise, so they cannot be analysed side by side",
                "Give all three without densities, which become A, E and T; or pick --channels A,E,T; or rename independent channels.");
        }

        return layout with
        {
            ChannelColumns = [.. channels.Where(channel => wanted?.Contains(channel.Name) ?? (channel.Name != unused || names.Count == 1))
                .OrderBy(channel => channel.Name, StringComparer.Ordinal)],
        };
    }

    /// <summary>A name as a list spells it, if just one entry differs from it in no more than case. A file's h1 is read as H1.</summary>
    public static string Spelled(string name, IReadOnlyList<string> names) =>
        !names.Contains(name) && names.Where(other => other.Equals(name, StringComparison.OrdinalIgnoreCase)).ToList() is [var only]
            ? only
            : name;

    private static IEnumerable<ChannelColumns> ToAet(IReadOnlyList<ChannelColumns> channels, bool isTimeSeries)
    {
        var xyz = channels.Where(channel => TdiChannels.Correlated.Contains(channel.Name)).ToList();
        var real = Rotated(xyz.ConvertAll(channel => channel.Real), isTimeSeries);
        var imaginary = xyz[0].Imaginary is null ? null : Rotated(xyz.ConvertAll(channel => channel.Imaginary!), isTimeSeries);
        return TdiChannels.Independent.Select((name, i) => new ChannelColumns(name, real[i], imaginary?[i], null));
    }

    /// <summary>A fault in any of the results is a fault in one of the sources, so each keeps the names of all three.</summary>
    private static List<DataColumn> Rotated(List<DataColumn> xyz, bool isTimeSeries)
    {
        var columns = xyz.ConvertAll(column => new DataColumn($"{xyz[0].Name}, {xyz[1].Name} or {xyz[2].Name}", [.. column.Values]));
        if (isTimeSeries)
        {
            // Zeros in one source would no longer show in the sums.
            RecordedSeries.MarkGaps(columns.ConvertAll(column => column.Values));
        }

        TdiChannels.ToAet(columns[0].Values, columns[1].Values, columns[2].Values);
        return columns;
    }
}
