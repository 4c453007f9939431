using Wavemend.Contracts.Arrow;
using Wavemend.Inference.Jobs;

namespace Wavemend.Contracts.Iterations;

/// <summary>
/// <see cref="NamedArrays"/> as a table with the columns <c>name</c> and <c>values</c>: one line for each row of each entry.
/// An entry with no rows has one line, whose values are null.
/// </summary>
internal static class ArrayTables
{
    public static readonly ArrowFormat Format = new("arrays", 1);

    /// <summary>Short rows are gathered into batches of about this many numbers. A longer row is written from where it lies.</summary>
    private const int BatchNumbers = 1 << 13;

    public static ArrowDocument Write(NamedArrays arrays) => Write(Format, new Dictionary<string, string>(), arrays);

    public static NamedArrays Read(ReadOnlyMemory<byte> bytes) => Read(ArrowTable.Read(bytes, Format));

    public static ArrowDocument Write(ArrowFormat format, IReadOnlyDictionary<string, string> metadata, NamedArrays arrays)
    {
        List<List<(string Name, double[]? Values)>> batches = [[]];
        long size = metadata.Sum(entry => ArrowDocument.FramingBytes + 4L * entry.Value.Length), inBatch = 0;
        foreach (var name in arrays.Names)
        {
            foreach (var row in arrays.Rows(name).DefaultIfEmpty())
            {
                var length = row?.Length ?? 0;
                if (inBatch + length > BatchNumbers && batches[^1].Count > 0)
                {
                    batches.Add([]);
                    inBatch = 0;
                }

                batches[^1].Add((name, row));
                inBatch += length;
                size += sizeof(double) * (length + 2L) + name.Length;
            }
        }

        var columns = batches.Select(IReadOnlyList<ArrowColumn> (lines) =>
        [
            ArrowColumn.Texts("name", lines.Select(line => line.Name)),
            ArrowColumn.NumberLists("values", [.. lines.Select(line => line.Values)]),
        ]);
        return new ArrowDocument(format, metadata, columns, size + (batches.Count + 1L) * ArrowDocument.FramingBytes);
    }

    public static NamedArrays Read(ArrowTable table)
    {
        var arrays = new NamedArrays();
        foreach (var entry in table.Texts("name").Zip(table.NumberLists("values")).GroupBy(line => line.First, line => line.Second))
        {
            var name = entry.Key ?? throw new InvalidInputException("name", "an array has no name", "Name every array.");
            arrays.Add(name, [.. entry.OfType<double[]>()]);
        }

        return arrays;
    }
}
