using System.Globalization;
using System.IO.Compression;
using System.Text;
using System.Text.RegularExpressions;
using Wavemend.Contracts.Observations;
using Wavemend.Faults;

namespace Wavemend.Cli.Files.Binary;

/// <summary>Reads what <c>numpy.save</c> and <c>numpy.savez</c> write. It never unpickles.</summary>
/// <remarks>The format: a magic string, two version bytes, the header's length, a Python dict, and then the array.</remarks>
internal static partial class NpyFile
{
    private const string Forms = "Save a 2-D array of floats or complex numbers, a structured array, or named 1-D arrays with numpy.savez.";
    private const int LongestHeader = 1 << 16;
    private const int RecordsAtATime = 1 << 12;

    public static ReadOnlySpan<byte> Magic => [0x93, (byte)'N', (byte)'U', (byte)'M', (byte)'P', (byte)'Y'];

    /// <param name="length">The bytes that the stream holds.</param>
    public static List<FileColumn> Read(Stream stream, long length) => Read(ReadHeader(stream), stream, length);

    /// <summary>Each 1-D array is a column that bears its name. Single values, such as a step or a note, are left out.</summary>
    public static FileTable ReadArchive(Stream stream)
    {
        using var archive = new ZipArchive(stream, ZipArchiveMode.Read, leaveOpen: true);
        var columns = new List<FileColumn>();
        foreach (var entry in archive.Entries)
        {
            if (!entry.Name.EndsWith(".npy", StringComparison.Ordinal))
            {
                throw FileFault.Because(
                    "it is a ZIP archive or a spreadsheet, and not one of numpy.savez", "Unpack it, or export the table as CSV.");
            }

            using var array = entry.Open();
            var header = ReadHeader(array);
            var read = header.Shape is [] ? [] : Read(header, array, entry.Length);
            var name = Path.GetFileNameWithoutExtension(entry.Name);
            columns.AddRange(read is [{ Name: null } only] && !Positional().IsMatch(name) ? [only with { Name = name }] : read);
            DataTable.CheckSize(FileFault.Field, columns.Select(column => column.Real.Length).DefaultIfEmpty().Max(), columns.Count);
        }

        return new(columns);
    }

    private static List<FileColumn> Read(Header header, Stream stream, long length)
    {
        var (fields, shape, isFortranOrder) = (Fields(header.Type), header.Shape, header.IsFortranOrder);
        var isMatrix = fields is [{ Name: null }] && shape.Length == 2;
        if (!isMatrix && shape is not ([_] or [_, 1]))
        {
            throw FileFault.Because($"the array has the shape ({string.Join(", ", shape)})", Forms);
        }

        // The rows run along the longer axis: there are always more bins than channels.
        var (rows, width) = isMatrix ? (shape.Max(), shape.Min()) : (shape[0], fields.Count);
        DataTable.CheckSize(FileFault.Field, rows, width);
        if (isMatrix)
        {
            fields = [.. Enumerable.Range(0, (int)width).Select(i => fields[0] with { Offset = i * fields[0].Size })];
        }

        if (rows * fields.Sum(field => field.Size) > length)
        {
            throw new EndOfStreamException();
        }

        var isColumnAfterColumn = isMatrix && shape[0] >= shape[1] == isFortranOrder;
        return isColumnAfterColumn
            ? [.. fields.SelectMany(field => ReadRecords(stream, [field with { Offset = 0 }], (int)rows))]
            : ReadRecords(stream, fields, (int)rows);
    }

    private static Header ReadHeader(Stream stream)
    {
        using var reader = new BinaryReader(stream, Encoding.UTF8, leaveOpen: true);
        var isNpy = reader.ReadBytes(Magic.Length).SequenceEqual(Magic);
        var (major, _) = (reader.ReadByte(), reader.ReadByte());
        var length = major == 1 ? reader.ReadUInt16() : reader.ReadUInt32();
        var header = isNpy && length <= LongestHeader
            ? (major < 3 ? Encoding.Latin1 : Encoding.UTF8).GetString(reader.ReadBytes((int)length))
            : "";
        var (type, shape) = (Description().Match(header), Shape().Match(header));
        if (!type.Success || !shape.Success)
        {
            throw new InvalidDataException();
        }

        long[] lengths = [.. shape.Groups[1].Captures.Select(capture => long.Parse(capture.Value, CultureInfo.InvariantCulture))];
        return new(type.Groups[1].Value, lengths, FortranOrder().IsMatch(header));
    }

    private static List<BinaryField> Fields(string type)
    {
        var fields = new List<BinaryField>();
        foreach (Match field in Field().Matches(type))
        {
            var (name, code) = (field.Groups["name"], field.Groups["code"].Value);
            var size = int.TryParse(code.AsSpan(2), CultureInfo.InvariantCulture, out var bytes) ? bytes : 0;
            fields.Add(new(name.Success ? name.Value : null, fields.Sum(earlier => earlier.Size), code[1], size, code[0] == '>'));
            if (!fields[^1].IsNumber || field.Groups["more"].Success)
            {
                throw FileFault.Because($"the array has the type {Quote.Short(type)}", Forms);
            }
        }

        return fields.Count > 0 ? fields : throw new InvalidDataException();
    }

    private static List<FileColumn> ReadRecords(Stream stream, List<BinaryField> fields, int rows)
    {
        var columns = fields.ConvertAll(field => field.NewColumn(rows));
        var size = fields.Sum(field => field.Size);
        var block = new byte[RecordsAtATime * size];
        for (var row = 0; row < rows; row += RecordsAtATime)
        {
            var records = block.AsSpan(0, Math.Min(RecordsAtATime, rows - row) * size);
            stream.ReadExactly(records);
            foreach (var (field, column) in fields.Zip(columns))
            {
                field.Copy(records, size, column, row);
            }
        }

        return columns;
    }

    [GeneratedRegex(@"'descr':\s*('[^']*'|\[.*\])")]
    private static partial Regex Description();

    [GeneratedRegex(@"('(?<name>[^']*)',\s*)?'(?<code>[<>|=][A-Za-z][^']*)'(?<more>,)?")]
    private static partial Regex Field();

    [GeneratedRegex(@"'shape':\s*\((?:(?>([0-9]{1,18}))L?(?:,\s*|(?=\))))*\)")]
    private static partial Regex Shape();

    [GeneratedRegex(@"'fortran_order':\s*True")]
    private static partial Regex FortranOrder();

    /// <summary>What numpy.savez calls an array that it was given without a name.</summary>
    [GeneratedRegex("^arr_[0-9]+$")]
    private static partial Regex Positional();

    private sealed record Header(string Type, long[] Shape, bool IsFortranOrder);
}
