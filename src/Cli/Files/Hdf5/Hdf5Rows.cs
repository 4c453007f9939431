using System.Runtime.InteropServices;
using PureHDF;
using PureHDF.Selections;
using Wavemend.Cli.Files.Binary;
using Wavemend.Contracts.Observations;
using Wavemend.Faults;

namespace Wavemend.Cli.Files.Hdf5;

/// <summary>A dataset of numbers, of records or of rows of a matrix, from which only the rows that are asked for are read.</summary>
/// <remarks>It converts the stored bytes itself, because PureHDF would hand over the bits of an integer as a double.</remarks>
internal sealed class Hdf5Rows
{
    private const int RowsAtATime = 1 << 20;

    private readonly IH5Dataset dataset;
    private readonly List<BinaryField> fields;
    private readonly int rowSize;

    /// <summary>In a matrix that stores one column after another, the index of this one.</summary>
    private readonly ulong? line;

    private Hdf5Rows(IH5Dataset dataset, ulong? line)
    {
        var (shape, type) = (dataset.Space.Dimensions, dataset.Type);
        var width = shape.Length == 2 && line is null ? shape[1] : 1;
        DataTable.CheckSize(FileFault.Field, 1, (long)Math.Min(width, int.MaxValue));
        fields = width > 1 ? [.. Enumerable.Range(0, (int)width).Select(i => Field(null, i * type.Size, type))]
            : type.Class == H5DataTypeClass.Compound && !IsComplex(type)
                ? [.. type.Compound.Members.Select(member => Field(member.Name, member.Offset, member.Type))]
            : [Field(line is null || shape[0] == 1 ? dataset.Name : null, 0, type)];
        if (shape.Length is not (1 or 2) || !fields.TrueForAll(field => field.IsNumber))
        {
            throw FileFault.Because(
                $"the dataset '{Quote.Short(dataset.Name)}' is not a list or a table of numbers", "Store float64 values.");
        }

        (this.dataset, this.line, rowSize, Count) = (dataset, line, (int)width * type.Size, checked((long)shape[line is null ? 0 : 1]));
        RefuseBigEndian();
    }

    public long Count { get; }

    public IReadOnlyList<string?> Names => fields.ConvertAll(one => one.Name);

    /// <summary>The rows of a matrix run along its longer axis: there are always more samples than channels.</summary>
    public static List<Hdf5Rows> Of(IH5Dataset dataset)
    {
        if (dataset.Space.Dimensions is not [> 0 and var lines, var length] || lines >= length)
        {
            return [new(dataset, null)];
        }

        DataTable.CheckSize(FileFault.Field, 1, (long)Math.Min(lines, int.MaxValue));
        return [.. Enumerable.Range(0, (int)lines).Select(line => new Hdf5Rows(dataset, (ulong)line))];
    }

    /// <summary>The number in an attribute, or null if there is no such attribute.</summary>
    public static double? Number(IH5Object owner, string attribute)
    {
        if (!owner.AttributeExists(attribute))
        {
            return null;
        }

        var stored = owner.Attribute(attribute);
        var field = Field(attribute, 0, stored.Type);
        var bytes = (field.IsNumber, field.Size) switch
        {
            (true, sizeof(long)) => MemoryMarshal.AsBytes(stored.Read<long[]>().AsSpan(0, 1)),
            (true, sizeof(int)) => MemoryMarshal.AsBytes(stored.Read<int[]>().AsSpan(0, 1)),
            _ => throw NoNumber(attribute),
        };
        var value = field.NewColumn(1);
        field.Copy(bytes, field.Size, value, 0);
        return double.IsFinite(value.Real[0]) ? value.Real[0] : throw NoNumber(attribute);
    }

    /// <summary>The real parts of all the numbers at one index of a dataset's first axis.</summary>
    public static double[] RealParts(IH5Dataset dataset, int index)
    {
        ulong[] block = [1, .. dataset.Space.Dimensions[1..]];
        var field = Field(null, 0, dataset.Type);
        if (!field.IsNumber)
        {
            throw FileFault.Because($"the dataset '{Quote.Short(dataset.Name)}' does not hold numbers", "Store complex128 values.");
        }

        var bytes = dataset.Read<byte[]>(new HyperslabSelection(block.Length, [(ulong)index, .. new ulong[block.Length - 1]], block));
        var column = field.NewColumn(bytes.Length / field.Size);
        field.Copy(bytes, field.Size, column, 0);
        return column.Real;
    }

    public List<FileColumn> Read(long first, long count)
    {
        DataTable.CheckSize(FileFault.Field, count, fields.Count);
        var columns = fields.ConvertAll(field => field.NewColumn((int)count));
        for (var row = 0; row < count; row += RowsAtATime)
        {
            var (from, length) = ((ulong)(first + row), (ulong)Math.Min(RowsAtATime, count - row));
            ulong[] block = line is null ? [length, .. dataset.Space.Dimensions[1..]] : [1, length];
            ulong[] start = line is { } index ? [index, from] : [from, .. new ulong[block.Length - 1]];
            var bytes = dataset.Read<byte[]>(new HyperslabSelection(block.Length, start, block));
            foreach (var (field, column) in fields.Zip(columns))
            {
                field.Copy(bytes, rowSize, column, row);
            }
        }

        return columns;
    }

    /// <summary>PureHDF does not tell the byte order, and checks it only in a typed read.</summary>
    private void RefuseBigEndian()
    {
        if (Count > 0 && dataset.Type.Class != H5DataTypeClass.Compound)
        {
            var rank = dataset.Space.Rank;
            var corner = new HyperslabSelection(rank, new ulong[rank], [.. Enumerable.Repeat(1UL, rank)]);
            _ = dataset.Type.Size switch
            {
                sizeof(long) => dataset.Read<long[]>(corner).Length,
                sizeof(int) => dataset.Read<int[]>(corner).Length,
                sizeof(short) => dataset.Read<short[]>(corner).Length,
                _ => 1,
            };
        }
    }

    private static InvalidInputException NoNumber(string attribute) =>
        FileFault.Because($"the attribute {attribute} is not a finite number", "Store it as float64.");

    /// <summary>h5py stores a complex number as a record of two floats.</summary>
    private static bool IsComplex(IH5DataType type) =>
        type.Class == H5DataTypeClass.Compound && type.Compound.Members is [{ Name: "r" }, { Name: "i" }];

    private static BinaryField Field(string? name, int offset, IH5DataType type) => type.Class switch
    {
        H5DataTypeClass.FloatingPoint => new(name, offset, 'f', type.Size),
        H5DataTypeClass.FixedPoint => new(name, offset, type.FixedPoint.IsSigned ? 'i' : 'u', type.Size),
        H5DataTypeClass.Enumerated => Field(name, offset, type.Enumeration.BaseType),
        _ => new(name, offset, IsComplex(type) ? 'c' : '?', type.Size),
    };
}
