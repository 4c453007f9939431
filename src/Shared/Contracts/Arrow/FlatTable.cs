using System.Buffers.Binary;

namespace Wavemend.Contracts.Arrow;

/// <summary>A table of a FlatBuffer, the encoding of Arrow's metadata. Reading outside the buffer throws.</summary>
internal readonly record struct FlatTable(ReadOnlyMemory<byte> Buffer, int Position)
{
    private const string Damaged = "its metadata are damaged";

    public static FlatTable Root(ReadOnlyMemory<byte> buffer) => new(buffer, new FlatTable(buffer, 0).Follow(0));

    public bool Has(int field) => Locate(field) != 0;

    public byte Byte(int field) => Has(field) ? Buffer.Span[Locate(field)] : default;

    public long Long(int field) => Has(field) ? LongAt(Locate(field)) : 0;

    public FlatTable Table(int field) =>
        Has(field) ? this with { Position = Follow(Locate(field)) } : throw new InvalidDataException(Damaged);

    /// <summary>The number of items in a vector, or of bytes in a string.</summary>
    public int Length(int field)
    {
        var length = Has(field) ? IntAt(Follow(Locate(field))) : 0;
        return length >= 0 && length <= Buffer.Length ? length : throw new InvalidDataException(Damaged);
    }

    public IEnumerable<FlatTable> Tables(int field)
    {
        for (var i = 0; i < Length(field); i++)
        {
            yield return this with { Position = Follow(FirstItem(field) + i * sizeof(int)) };
        }
    }

    /// <summary>A vector whose items each consist of <paramref name="perItem"/> 64-bit integers, as one flat sequence.</summary>
    public IEnumerable<long> Longs(int field, int perItem)
    {
        for (var i = 0; i < Length(field) * perItem; i++)
        {
            yield return LongAt(FirstItem(field) + i * sizeof(long));
        }
    }

    private int FirstItem(int field) => Follow(Locate(field)) + sizeof(int);

    /// <summary>Where a field lies, by the table's directory; 0 if it is absent.</summary>
    private int Locate(int field)
    {
        var directory = Position - IntAt(Position);
        var entry = (2 + field) * sizeof(short);
        var offset = entry < ShortAt(directory) ? ShortAt(directory + entry) : 0;
        return offset == 0 ? 0 : Position + offset;
    }

    private int Follow(int position) => position + IntAt(position);

    private short ShortAt(int position) => BinaryPrimitives.ReadInt16LittleEndian(Buffer.Span[position..]);

    private int IntAt(int position) => BinaryPrimitives.ReadInt32LittleEndian(Buffer.Span[position..]);

    private long LongAt(int position) => BinaryPrimitives.ReadInt64LittleEndian(Buffer.Span[position..]);
}
