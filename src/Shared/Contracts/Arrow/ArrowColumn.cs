using System.Buffers;
using System.Numerics;
using System.Runtime.InteropServices;
using Apache.Arrow;
using Apache.Arrow.Types;

namespace Wavemend.Contracts.Arrow;

/// <summary>A named column of an <see cref="ArrowDocument"/>. Arrays of numbers are shared with it, not copied.</summary>
internal sealed record ArrowColumn(string Name, IArrowArray Values)
{
    public long Bytes => SizeOf(Values.Data);

    public static ArrowColumn Numbers(string name, ReadOnlyMemory<double> values) => new(name, Doubles(values));

    /// <summary>Complex numbers as one float64 column in which real and imaginary parts alternate.</summary>
    public static ArrowColumn Interleaved(string name, ReadOnlyMemory<Complex> values) => new(name, Doubles(values));

    public static ArrowColumn Integers(string name, params IEnumerable<long> values) =>
        new(name, new Int64Array.Builder().AppendRange(values).Build());

    public static ArrowColumn Texts(string name, params IEnumerable<string?> values) =>
        new(name, new StringArray.Builder().AppendRange(values).Build());

    public static ArrowColumn Blobs(string name, params IEnumerable<byte[]?> values) =>
        new(name, new BinaryArray.Builder().AppendRange(values).Build());

    /// <summary>A column of type list&lt;float64&gt;. A single list is shared; several are copied into one buffer.</summary>
    public static ArrowColumn NumberLists(string name, IReadOnlyList<double[]?> lists)
    {
        var offsets = new ArrowBuffer.Builder<int>(lists.Count + 1).Append(0);
        var present = new ArrowBuffer.BitmapBuilder(lists.Count);
        var values = lists is [{ } only] ? only : new double[lists.Sum(list => list?.Length ?? 0)];
        var end = 0;
        foreach (var list in lists)
        {
            list?.CopyTo(values, end);
            end += list?.Length ?? 0;
            offsets.Append(end);
            present.Append(list is not null);
        }

        var type = new ListType(DoubleType.Default);
        return new(
            name, new ListArray(type, lists.Count, offsets.Build(), Doubles<double>(values), present.Build(), present.UnsetBitCount));
    }

    /// <summary>A single cell of type list&lt;list&lt;float64&gt;&gt;.</summary>
    public static ArrowColumn Matrix(string name, IReadOnlyList<double[]> rows)
    {
        var lists = NumberLists(name, rows).Values;
        var offsets = new ArrowBuffer.Builder<int>().Append(0).Append(rows.Count).Build();
        return new(name, new ListArray(new ListType(lists.Data.DataType), length: 1, offsets, lists, ArrowBuffer.Empty));
    }

    private static DoubleArray Doubles<T>(ReadOnlyMemory<T> values)
        where T : struct
    {
        var bytes = new BytesOf<T>(MemoryMarshal.AsMemory(values)).Memory;
        return new DoubleArray(new ArrowBuffer(bytes), ArrowBuffer.Empty, bytes.Length / sizeof(double), nullCount: 0, offset: 0);
    }

    private static long SizeOf(ArrayData data) => data.Buffers.Sum(buffer => (long)buffer.Length) + (data.Children?.Sum(SizeOf) ?? 0);

    private sealed class BytesOf<T>(Memory<T> values) : MemoryManager<byte>
        where T : struct
    {
        public override Span<byte> GetSpan() => MemoryMarshal.AsBytes(values.Span);

        public override MemoryHandle Pin(int elementIndex = 0) => throw new NotSupportedException("Arrow's writer reads spans.");

        public override void Unpin()
        {
        }

        protected override void Dispose(bool disposing)
        {
        }
    }
}
