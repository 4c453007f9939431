using System.Buffers.Binary;
using System.Runtime.InteropServices;

namespace Wavemend.Cli.Files.Binary;

/// <summary>A number at a fixed place in each record of a binary file.</summary>
/// <param name="Kind">As numpy names it: f for float, c for complex, i for signed and u for unsigned.</param>
/// <param name="Size">In bytes, of both parts if it is complex.</param>
internal sealed record BinaryField(string? Name, int Offset, char Kind, int Size, bool IsBigEndian = false)
{
    public bool IsNumber => (Kind, Size) is ('f', 4 or 8) or ('c', 8 or 16) or ('i' or 'u', 1 or 2 or 4 or 8);

    public FileColumn NewColumn(int rows) => new(Name, new double[rows], Kind == 'c' ? new double[rows] : null);

    /// <summary>Copies this field of each record into a column, from a row on.</summary>
    public void Copy(ReadOnlySpan<byte> records, int recordSize, FileColumn column, int firstRow)
    {
        if (Kind == 'f' && recordSize == sizeof(double) && Size == recordSize && IsBigEndian != BitConverter.IsLittleEndian)
        {
            MemoryMarshal.Cast<byte, double>(records).CopyTo(column.Real.AsSpan(firstRow));
            return;
        }

        var size = Kind == 'c' ? Size / 2 : Size;
        for (var i = 0; i < records.Length / recordSize; i++)
        {
            var bytes = records.Slice(i * recordSize + Offset, Size);
            column.Real[firstRow + i] = Number(bytes[..size]);
            column.Imaginary?[firstRow + i] = Number(bytes[size..]);
        }
    }

    private double Number(ReadOnlySpan<byte> stored)
    {
        Span<byte> bytes = stackalloc byte[sizeof(double)];
        stored.CopyTo(bytes);
        if (IsBigEndian)
        {
            bytes[..stored.Length].Reverse();
        }

        var spare = 8 * (bytes.Length - stored.Length);
        return Kind switch
        {
            'i' => BinaryPrimitives.ReadInt64LittleEndian(bytes) << spare >> spare,
            'u' => BinaryPrimitives.ReadUInt64LittleEndian(bytes),
            _ => spare == 0 ? BinaryPrimitives.ReadDoubleLittleEndian(bytes) : BinaryPrimitives.ReadSingleLittleEndian(bytes),
        };
    }
}
