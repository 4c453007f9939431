using System.Globalization;
using Wavemend.Contracts.Arrow;
using Wavemend.Contracts.Candidates;
using Wavemend.Contracts.Observations;
using Wavemend.Faults;

namespace Wavemend.Contracts.Messages;

/// <summary>Part <paramref name="Index"/>, counted from 0, of an observation that comes in <paramref name="Count"/> parts.</summary>
internal readonly record struct Part(int Index, int Count);

/// <summary>A piece of an observation: of its data, of a noise table or of upstream samples, or a declaration of gaps.</summary>
/// <param name="Part">Null for a time series that grows. Its times then give its place.</param>
internal sealed record Segment(string Observation, Part? Part, DataTable Table)
{
    public static readonly ArrowFormat Format = new("segment", 1);

    /// <summary>Room for the schema of the widest table with the longest names.</summary>
    private const int SchemaBytes = 50_000;

    private const string PassbandKey = "passband_hz";

    /// <summary>Cuts a table into segments of nearly equal size that each fit a message.</summary>
    public static IEnumerable<Segment> Split(string observation, DataTable table, bool grows)
    {
        var mostRows = (Limits.MessageBytes - SchemaBytes) / (sizeof(double) * table.Columns.Count);
        var count = (table.Rows + mostRows - 1) / mostRows;
        int Edge(int index) => (int)((long)table.Rows * index / count);

        // Rows that are missing within a segment are a gap, and between two segments they are late. So a segment takes in such a gap.
        var afterGaps = grows && count > 1 ? Axis.RowsAfterGaps(DataLayout.Of(table).Axis).ToHashSet() : [];
        int Start(int index) => Edge(index) - (afterGaps.Contains(Edge(index)) ? 1 : 0);
        return Enumerable.Range(0, count)
            .Select(i => new Segment(observation, grows ? null : new Part(i, count), table.Slice(Start(i), Edge(i + 1) - Start(i))));
    }

    public static ArrowDocument Write(Segment segment)
    {
        var metadata = new Dictionary<string, string> { ["observation"] = segment.Observation };
        if (segment.Table.Observable is { } observable)
        {
            metadata["observable"] = observable;
        }

        if (segment.Table.Passband is var (low, high))
        {
            metadata[PassbandKey] = FormattableString.Invariant($"{low},{high}");
        }

        if (segment.Part is var (index, count))
        {
            metadata["part"] = index.ToString(CultureInfo.InvariantCulture);
            metadata["parts"] = count.ToString(CultureInfo.InvariantCulture);
        }

        return new(Format, metadata, [.. segment.Table.Columns.Select(column => ArrowColumn.Numbers(column.Name, column.Values))]);
    }

    /// <summary>
    /// Checks the segment's shape. Its values are checked by each job that uses them, since a window may leave out a gap.
    /// </summary>
    public static Segment Read(ReadOnlyMemory<byte> bytes)
    {
        var arrow = ArrowTable.Read(bytes, Format);
        DataTable.CheckSize("segment", arrow.Rows, arrow.Names.Count);
        var observable = arrow.Metadata.GetValueOrDefault("observable");
        var table = new DataTable([.. arrow.Names.Select(name => new DataColumn(name, arrow.Numbers(name)))], observable)
        {
            Passband = arrow.Metadata.GetValueOrDefault(PassbandKey) is { } band ? PassbandOf(band) : null,
        };
        var segment = new Segment(arrow.MetadataText("observation"), PartOf(arrow), table);
        segment.Check();
        return segment;
    }

    public void Check()
    {
        CheckName("observation", Observation);
        CheckName("observable", Table.Observable);
        if (GapTables.Is(Table))
        {
            GapTables.Read(Table);
            return;
        }

        if (NoiseTables.Is(Table) || SampleTables.Is(Table))
        {
            _ = Part ?? throw new InvalidInputException(
                "part", "a table of noise or samples must say which part it is", "Set part and parts: 0 and 1 for a whole one.");
            return;
        }

        var layout = DataLayout.Of(Table);
        Axis.CheckRising(layout.IsTimeSeries ? DataLayout.Time : DataLayout.Frequency, layout.Axis);
        if (Part is null && !layout.IsTimeSeries)
        {
            throw new InvalidInputException("part", "a spectrum must say which part it is", "Set part and parts: 0 and 1 for a whole one.");
        }

        if (Part is null && Table.Rows < 2)
        {
            throw new InvalidInputException(DataLayout.Time, "one sample gives no step", "Put at least two in each segment.");
        }
    }

    private static FrequencyBand PassbandOf(string text) => text.Split(',') is [var first, var second]
        && double.TryParse(first, NumberStyles.Float, CultureInfo.InvariantCulture, out var low)
        && double.TryParse(second, NumberStyles.Float, CultureInfo.InvariantCulture, out var high)
        && low >= 0 && high > low && double.IsFinite(high)
            ? new(low, high)
            : throw new InvalidInputException(PassbandKey, $"'{Quote.Short(text)}' is no band", "Give two frequencies, such as 0,0.01.");

    private static Part? PartOf(ArrowTable arrow)
    {
        if (!arrow.Metadata.ContainsKey("part") && !arrow.Metadata.ContainsKey("parts"))
        {
            return null;
        }

        var (index, count) = (arrow.MetadataInteger("part"), arrow.MetadataInteger("parts", lowest: 1));
        return index < count && count <= Limits.Parts
            ? new(index, count)
            : throw new InvalidInputException("part", $"it is {index} of {count}", $"Count from 0, and send at most {Limits.Parts} parts.");
    }

    private static void CheckName(string key, string? name)
    {
        if (name is { Length: 0 or > Limits.NameLength } || name?.Any(char.IsControl) == true)
        {
            throw new InvalidInputException(key, $"'{Quote.Short(name)}' is no name", $"Give 1 to {Limits.NameLength} plain characters.");
        }
    }
}
