using System.Buffers.Binary;

namespace Wavemend.Contracts.Arrow;

/// <summary>
/// Checks the sizes that an Arrow stream claims against the bytes that it has. Apache.Arrow believes them: a false one makes it
/// allocate gigabytes, and a field that is its own child overflows the stack, which no handler can catch.
/// </summary>
/// <remarks>The field numbers are those of Message.fbs and Schema.fbs in the Arrow format.</remarks>
internal static class ArrowFraming
{
    private const int MaxDepth = 8;
    private const int Continuation = -1;
    private const int PrefixBytes = 2 * sizeof(int);

    private const int MessageType = 1, MessageHeader = 2, MessageBodyLength = 3, MessageMetadata = 4;
    private const int SchemaMessage = 1, RecordBatchMessage = 3;
    private const int SchemaFields = 1, SchemaMetadata = 2;
    private const int FieldName = 0, FieldTypeTag = 2, FieldType = 3, FieldDictionary = 4, FieldChildren = 5, FieldMetadata = 6;
    private const int TimestampTag = 10, UnionTag = 14, TimestampZone = 1;
    private const int BatchLength = 0, BatchNodes = 1, BatchBuffers = 2, BatchCompression = 3, BatchVariadicCounts = 4;

    /// <summary>The length of the stream at the start of <paramref name="bytes"/>. Whatever follows its end marker is ignored.</summary>
    /// <exception cref="InvalidDataException">Its message is the cause.</exception>
    public static int Check(ReadOnlyMemory<byte> bytes, bool mayBeCompressed = false)
    {
        var position = 0;
        var unpackable = mayBeCompressed ? (long)Limits.TableValues * sizeof(double) : 0;
        while (true)
        {
            Require(bytes.Length - position >= PrefixBytes, "it is cut short");
            Require(BinaryPrimitives.ReadInt32LittleEndian(bytes.Span[position..]) == Continuation, "it lacks Arrow's framing");
            var length = BinaryPrimitives.ReadInt32LittleEndian(bytes.Span[(position + sizeof(int))..]);
            var isFirst = position == 0;
            position += PrefixBytes;
            if (length == 0)
            {
                Require(!isFirst, "it has no schema");
                return position;
            }

            Require(length > 0 && length <= bytes.Length - position, "it is cut short");
            var message = FlatTable.Root(bytes.Slice(position, length));
            var bodyLength = message.Long(MessageBodyLength);
            position += length;
            Require(bodyLength >= 0 && bodyLength <= bytes.Length - position, "it is cut short");
            CheckMessage(message, isFirst, bytes.Span.Slice(position, (int)bodyLength), ref unpackable);
            position += (int)bodyLength;
        }
    }

    private static void CheckMessage(FlatTable message, bool isFirst, ReadOnlySpan<byte> body, ref long unpackable)
    {
        Require(message.Byte(MessageType) == (isFirst ? SchemaMessage : RecordBatchMessage), "its parts are out of order");
        var header = message.Table(MessageHeader);

        // Parts of a FlatBuffer may overlap, so a small one can describe a huge schema. An honest one is as long as its contents.
        long budget = message.Buffer.Length;
        SpendOnMetadata(message, MessageMetadata, ref budget);
        if (isFirst)
        {
            Require(body.IsEmpty, "its schema has a body");
            SpendOnMetadata(header, SchemaMetadata, ref budget);
            SpendOnFields(header, SchemaFields, depth: 0, ref budget);
        }
        else
        {
            CheckBatch(header, body, ref unpackable);
        }
    }

    private static void SpendOnFields(FlatTable parent, int fields, int depth, ref long budget)
    {
        Require(depth <= MaxDepth, "its columns are nested too deeply");
        foreach (var field in parent.Tables(fields))
        {
            Require(!field.Has(FieldDictionary) && field.Byte(FieldTypeTag) != UnionTag, "it has a dictionary or union column");
            var zoneLength = field.Byte(FieldTypeTag) == TimestampTag ? field.Table(FieldType).Length(TimestampZone) : 0;
            Spend(field.Length(FieldName) + zoneLength, ref budget);
            SpendOnMetadata(field, FieldMetadata, ref budget);
            SpendOnFields(field, FieldChildren, depth + 1, ref budget);
        }
    }

    private static void SpendOnMetadata(FlatTable owner, int metadata, ref long budget)
    {
        foreach (var pair in owner.Tables(metadata))
        {
            Spend((long)pair.Length(0) + pair.Length(1), ref budget);
        }
    }

    private static void Spend(long textBytes, ref long budget)
    {
        budget -= PrefixBytes + textBytes;
        Require(budget >= 0, "its schema is damaged");
    }

    /// <param name="unpackable">How many more bytes compressed buffers may unpack to.</param>
    private static void CheckBatch(FlatTable batch, ReadOnlySpan<byte> body, ref long unpackable)
    {
        Require(!batch.Has(BatchCompression) || unpackable > 0, "it is compressed");
        Require(batch.Longs(BatchVariadicCounts, perItem: 1).All(n => n >= 0 && n <= batch.Length(BatchBuffers)), "a batch is damaged");

        long unused = body.Length, size = body.Length;
        foreach (var buffer in batch.Longs(BatchBuffers, perItem: 2).Chunk(2))
        {
            var (offset, length) = (buffer[0], buffer[1]);
            Require(offset >= 0 && length >= 0 && length <= unused && offset <= body.Length - length, "a batch is damaged");
            unused -= length;
            if (batch.Has(BatchCompression) && length > 0)
            {
                // A compressed buffer starts with its plain length, or with −1 if it was left as it is.
                var plain = Math.Max(0, BinaryPrimitives.ReadInt64LittleEndian(body.Slice((int)offset, (int)length)));
                Require(plain < unpackable, "it unpacks to more than the largest data table");
                (unpackable, size) = (unpackable - plain, size + plain);
            }
        }

        var rowCounts = batch.Longs(BatchNodes, perItem: 2).Append(batch.Long(BatchLength));
        Require(rowCounts.All(rows => rows >= 0 && rows <= Math.Min(int.MaxValue, 8 * (size + 1))), "it has fewer rows than it claims");
    }

    private static void Require(bool condition, string cause)
    {
        if (!condition)
        {
            throw new InvalidDataException(cause);
        }
    }
}
