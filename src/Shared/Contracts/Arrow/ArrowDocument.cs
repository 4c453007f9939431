using System.Globalization;
using Apache.Arrow;
using Apache.Arrow.Ipc;

namespace Wavemend.Contracts.Arrow;

/// <summary>A table that is ready to be written as an uncompressed Arrow IPC stream. Equal contents give equal bytes.</summary>
/// <param name="Batches">At least one, all with the same columns. They are made one at a time, as they are written.</param>
/// <param name="SizeHint">At least the size of the stream, if known, so that a large one is written into a single buffer.</param>
internal sealed record ArrowDocument(
    ArrowFormat Format, IReadOnlyDictionary<string, string> Metadata, IEnumerable<IReadOnlyList<ArrowColumn>> Batches, long SizeHint)
{
    /// <summary>Room for the framing of one batch, or for a schema with a little metadata.</summary>
    public const int FramingBytes = 1024;

    public ArrowDocument(ArrowFormat format, IReadOnlyDictionary<string, string> metadata, params IReadOnlyList<ArrowColumn> columns)
        : this(format, metadata, [columns], (2 + columns.Count) * FramingBytes + columns.Sum(column => column.Bytes))
    {
    }

    public ArrowDocument(ArrowFormat format, params IReadOnlyList<ArrowColumn> columns)
        : this(format, new Dictionary<string, string>(), columns)
    {
    }

    public byte[] ToBytes()
    {
        using var stream = new MemoryStream((int)Math.Min(SizeHint, System.Array.MaxLength));
        WriteTo(stream);
        return stream.ToArray();
    }

    public void WriteTo(Stream stream)
    {
        var metadata = new SortedDictionary<string, string>(Metadata.ToDictionary(), StringComparer.Ordinal)
        {
            [ArrowFormat.KindKey] = Format.Kind,
            [ArrowFormat.VersionKey] = Format.Version.ToString(CultureInfo.InvariantCulture),
        };
        var fields = Batches.First().Select(column => new Field(column.Name, column.Values.Data.DataType, nullable: true));
        var schema = new Schema(fields, metadata);
        using var writer = new ArrowStreamWriter(stream, schema, leaveOpen: true);
        writer.WriteStart();
        foreach (var columns in Batches.Where(columns => columns.Count > 0))
        {
            writer.WriteRecordBatch(new RecordBatch(schema, columns.Select(column => column.Values), columns[0].Values.Length));
        }

        writer.WriteEnd();
    }
}
