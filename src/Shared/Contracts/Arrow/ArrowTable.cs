using System.Globalization;
using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.InteropServices;
using System.Text;
using Apache.Arrow;
using Apache.Arrow.Ipc;

namespace Wavemend.Contracts.Arrow;

/// <summary>
/// An uncompressed Arrow IPC stream from anyone. Whatever the bytes, reading allocates in proportion to their number and
/// throws nothing but <see cref="InvalidInputException"/> and, when a format is asked for, <see cref="NewerFormatException"/>.
/// </summary>
internal sealed class ArrowTable
{
    private const string HowToWrite = "Write an Arrow IPC stream without compression, as pyarrow.ipc.new_stream does.";

    private readonly Schema schema;
    private readonly List<RecordBatch> batches = [];

    private ArrowTable(ReadOnlyMemory<byte> bytes, ICompressionCodecFactory? codecs)
    {
        using var reader = new ArrowStreamReader(bytes[..ArrowFraming.Check(bytes, mayBeCompressed: codecs is not null)], codecs);
        while (reader.ReadNextRecordBatch() is { } batch)
        {
            batches.Add(batch.Arrays.All(column => column.Length == batch.Length)
                ? batch
                : throw new InvalidDataException("its columns differ in length"));
        }

        schema = reader.Schema;
        Rows = batches.Sum(batch => batch.Length);
        Names = [.. schema.FieldsList.Select(column => column.Name)];
    }

    public int Rows { get; }

    public IReadOnlyList<string> Names { get; }

    public IReadOnlyDictionary<string, string> Metadata => schema.Metadata ?? new Dictionary<string, string>();

    /// <summary>The table shares <paramref name="bytes"/>; the columns that it hands out are copies.</summary>
    public static ArrowTable Read(ReadOnlyMemory<byte> bytes) => Guarded("message", () => new ArrowTable(bytes, codecs: null));

    /// <summary>The same for a user's file, which may be compressed. It may unpack to the size of the largest data table.</summary>
    public static ArrowTable ReadCompressed(ReadOnlyMemory<byte> bytes, ICompressionCodecFactory codecs) =>
        Guarded("message", () => new ArrowTable(bytes, codecs));

    /// <summary>Reads a stream that must be of this kind, in its present version or an earlier one.</summary>
    public static ArrowTable Read(ReadOnlyMemory<byte> bytes, ArrowFormat format)
    {
        var table = Read(bytes);
        if (table.Metadata.GetValueOrDefault(ArrowFormat.KindKey) != format.Kind)
        {
            throw new InvalidInputException(
                ArrowFormat.KindKey, $"the schema's metadata do not name the kind '{format.Kind}'", "Set it, or use the right topic.");
        }

        var version = table.MetadataInteger(ArrowFormat.VersionKey, lowest: 1);
        return version <= format.Version ? table : throw new NewerFormatException($"This {format.Kind}", version, format.Version);
    }

    public string MetadataText(string key) => Metadata.GetValueOrDefault(key)
        ?? throw new InvalidInputException(key, "the schema's metadata lack it", "Add it to the metadata.");

    public int MetadataInteger(string key, int lowest = 0) =>
        int.TryParse(MetadataText(key), NumberStyles.None, CultureInfo.InvariantCulture, out var value) && value >= lowest
            ? value
            : throw new InvalidInputException(key, $"it is not a whole number from {lowest}", "Write it in decimal digits.");

    /// <summary>A column of floats or integers. A null becomes NaN.</summary>
    public double[] Numbers(string name) => Numbers(name, new double[Rows]);

    /// <summary>The same into an array of <see cref="Rows"/> numbers that the caller uses again.</summary>
    public double[] Numbers(string name, double[] values) => Guarded(name, () =>
    {
        CopyNumbers(name, values);
        return values;
    });

    /// <summary>The reverse of <see cref="ArrowColumn.Interleaved"/>.</summary>
    public Complex[] Interleaved(string name) => Guarded(name, () =>
    {
        var values = new Complex[Rows / 2];
        CopyNumbers(name, MemoryMarshal.Cast<Complex, double>(values.AsSpan()));
        return values;
    });

    // Arrow's own GetString follows an offset without checking it, and so can crash the process.
    public string?[] Texts(string name) => Cells<string>(name, "text", chunk => chunk switch
    {
        StringArray texts when Ascend(texts.ValueOffsets) =>
            row => Encoding.UTF8.GetString(Cell(texts.ValueBuffer.Span, texts.ValueOffsets, row)),
        LargeStringArray texts when Ascend(texts.ValueOffsets) =>
            row => Encoding.UTF8.GetString(Cell(texts.ValueBuffer.Span, texts.ValueOffsets, row)),
        _ => null,
    });

    public byte[]?[] Blobs(string name) => Cells<byte[]>(name, "binary", chunk =>
        chunk is BinaryArray blobs && Ascend(blobs.ValueOffsets) ? row => Cell(blobs.Values, blobs.ValueOffsets, row).ToArray() : null);

    public double[]?[] NumberLists(string name) => Cells(name, "lists of float64", ListReader);

    /// <summary>The reverse of <see cref="ArrowColumn.Matrix"/>.</summary>
    public double[][] Matrix(string name) => Cells<double[][]>(name, "lists of lists of float64", chunk =>
        chunk is ListArray { Length: 1, ValueOffsets: [0, var end] } cell && end == cell.Values.Length
            && ListReader(cell.Values) is { } read
            ? _ => [.. Enumerable.Range(0, end).Select(read)]
            : null) is [{ } rows] ? rows : throw NotOneValue(name);

    /// <summary>The text of a column in a table of one row.</summary>
    public string Text(string name) => Texts(name) is [{ } text] ? text : throw NotOneValue(name);

    /// <summary>The whole number of a column in a table of one row.</summary>
    public int Count(string name) =>
        Numbers(name) is [>= 0 and <= int.MaxValue and var count] && double.IsInteger(count) ? (int)count : throw NotOneValue(name);

    private static Func<int, double[]>? ListReader(IArrowArray chunk) =>
        chunk is ListArray { Values: DoubleArray numbers } lists && Ascend(lists.ValueOffsets)
            ? row => Cell(numbers.Values, lists.ValueOffsets, row).ToArray()
            : null;

    private static InvalidInputException NotOneValue(string name) =>
        new(name, "the column does not hold one valid value", "Send a table of one row, as the schema describes.");

    private static InvalidInputException WrongType(string name, IArrowArray chunk, string wanted) =>
        new(name, $"the column, of type {chunk.Data.DataType.Name}, does not hold valid {wanted}", $"Write it as {wanted}.");

    private static ReadOnlySpan<T> Cell<T, TOffset>(ReadOnlySpan<T> values, ReadOnlySpan<TOffset> offsets, int row)
        where TOffset : INumber<TOffset> => values[int.CreateChecked(offsets[row])..int.CreateChecked(offsets[row + 1])];

    /// <summary>Offsets that go back would let a few bytes serve as the value of every row.</summary>
    private static bool Ascend<T>(ReadOnlySpan<T> offsets)
        where T : INumber<T>
    {
        for (var i = 1; i < offsets.Length; i++)
        {
            if (offsets[i] < offsets[i - 1])
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Apache.Arrow reports damage with many types of exception, plain <see cref="Exception"/> among them.</summary>
    private static T Guarded<T>(string field, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception fault) when (fault is not (InvalidInputException or OutOfMemoryException))
        {
            var cause = fault is InvalidDataException ? fault.Message.TrimEnd('.') : "it is damaged";
            throw new InvalidInputException(field, $"this is not a readable Arrow stream: {cause}", HowToWrite);
        }
    }

    private static void Convert<T>(PrimitiveArray<T> chunk, Span<double> target)
        where T : struct, INumber<T>, IEquatable<T> => TensorPrimitives.ConvertChecked(chunk.Values, target);

    private void CopyNumbers(string name, Span<double> target)
    {
        foreach (var chunk in Chunks(name))
        {
            switch (chunk)
            {
                case DoubleArray numbers: numbers.Values.CopyTo(target); break;
                case FloatArray numbers: Convert(numbers, target); break;
                case Int64Array numbers: Convert(numbers, target); break;
                case Int32Array numbers: Convert(numbers, target); break;
                default: throw WrongType(name, chunk, "float64");
            }

            for (var row = 0; chunk.NullCount > 0 && row < chunk.Length; row++)
            {
                target[row] = chunk.IsNull(row) ? double.NaN : target[row];
            }

            target = target[chunk.Length..];
        }
    }

    private T?[] Cells<T>(string name, string wanted, Func<IArrowArray, Func<int, T>?> readerOf)
        where T : class => Guarded<T?[]>(name, () =>
        [
            .. from chunk in Chunks(name)
               where chunk.Length > 0
               let read = readerOf(chunk) ?? throw WrongType(name, chunk, wanted)
               from row in Enumerable.Range(0, chunk.Length)
               select chunk.IsNull(row) ? null : read(row),
        ]);

    private IEnumerable<IArrowArray> Chunks(string name)
    {
        var index = schema.GetFieldIndex(name, StringComparer.Ordinal);
        return index >= 0
            ? batches.Select(batch => batch.Column(index))
            : throw new InvalidInputException(name, "the table has no such column", "Add the column.");
    }
}
