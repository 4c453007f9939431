using System.Buffers.Binary;
using System.IO.Hashing;
using System.Text;
using Wavemend.Contracts.Arrow;
using Wavemend.Contracts.Messages;

namespace Wavemend.Runtime.Storage;

/// <summary>Reads a stored object from its bytes.</summary>
internal delegate T ObjectReader<out T>(ReadOnlyMemory<byte> bytes);

/// <summary>
/// Arrow streams in a store, each followed by a checksum of its key and its bytes: Arrow itself would not notice a changed number.
/// Readers such as pyarrow stop at the stream's end marker and never see the checksum.
/// </summary>
internal static class SealedObjects
{
    private const int SealBytes = sizeof(ulong);

    /// <summary>Stores a value unless the key is taken, and returns the winner.</summary>
    public static T Keep<T>(this IStore store, StoreKey key, T value, Func<T, ArrowDocument> write, ObjectReader<T> read)
    {
        var mine = Seal(key, write(value));
        var winner = store.Add(key, mine);
        return winner.Equals(mine) ? value : Unseal(key, winner, read);
    }

    /// <summary>Stores a document unless the key holds an intact object. A damaged one gives way.</summary>
    /// <returns>The winner's sealed bytes, and whether they are this writer's.</returns>
    public static (ReadOnlyMemory<byte> Bytes, bool Won) Put(this IStore store, StoreKey key, ArrowDocument document)
    {
        var mine = Seal(key, document);
        var winner = store.Add(key, mine);
        if (!winner.Equals(mine) && !IsIntact(key, winner.Span))
        {
            store.Delete(key);
            winner = store.Add(key, mine);
        }

        return (winner, winner.Equals(mine));
    }

    /// <summary>Stores a document unless the key is taken, without a copy of it in memory.</summary>
    public static void Stream(this FolderStore store, StoreKey key, ArrowDocument document) => store.TryAdd(key, file =>
    {
        document.WriteTo(file);
        file.Position = 0;
        var checksum = new XxHash3(SeedOf(key));
        checksum.Append(new BufferedStream(file, bufferSize: 1 << 18));
        file.Write(checksum.GetCurrentHash());
    });

    /// <exception cref="CorruptObjectException">The object is damaged.</exception>
    public static T? Find<T>(this IStore store, StoreKey key, ObjectReader<T> read)
        where T : class => store.Read(key) is { } bytes ? Unseal(key, bytes, read) : null;

    /// <exception cref="CorruptObjectException">The object is missing or damaged.</exception>
    public static T Require<T>(this IStore store, StoreKey key, ObjectReader<T> read) => Unseal(key, store.Require(key), read);

    /// <summary>Reads the object that a message refers to. The key is the reader's own: a message never chooses what is read.</summary>
    /// <exception cref="CorruptObjectException">The object is missing or damaged.</exception>
    /// <exception cref="BadMessageException">The object is sound, and it is not the one that the message means.</exception>
    public static T Follow<T>(this IStore store, StoreKey key, ObjectReference reference, ObjectReader<T> read)
    {
        if (reference.Key == key.ToString() && store.Require(key) is var bytes
            && Unseal(key, bytes, read) is var value && reference == key.Refer(bytes))
        {
            return value;
        }

        throw new BadMessageException($"The message's key or sha256 does not match the stored object {key}.");
    }

    public static ObjectReference Refer(this StoreKey key, ReadOnlyMemory<byte> bytes) => ObjectReference.To(key.ToString(), bytes.Span);

    public static ReadOnlyMemory<byte> Seal(StoreKey key, ArrowDocument document)
    {
        using var stream = new MemoryStream((int)Math.Min(document.SizeHint + SealBytes, Array.MaxLength));
        document.WriteTo(stream);
        Span<byte> seal = stackalloc byte[SealBytes];
        BinaryPrimitives.WriteUInt64BigEndian(seal, Checksum(key, stream.GetBuffer().AsSpan(0, (int)stream.Length)));
        stream.Write(seal);
        return stream.GetBuffer().AsMemory(0, (int)stream.Length);
    }

    public static T Unseal<T>(StoreKey key, ReadOnlyMemory<byte> bytes, ObjectReader<T> read)
    {
        try
        {
            return IsIntact(key, bytes.Span)
                ? read(bytes[..^SealBytes])
                : throw new CorruptObjectException(key, "was cut short or altered");
        }
        catch (InvalidInputException fault)
        {
            throw new CorruptObjectException(key, $"cannot be read ({fault.Faults[0].Field}: {fault.Faults[0].Cause})");
        }
    }

    private static byte[] Require(this IStore store, StoreKey key) =>
        store.Read(key) ?? throw new CorruptObjectException(key, "is missing");

    private static bool IsIntact(StoreKey key, ReadOnlySpan<byte> bytes) =>
        bytes.Length >= SealBytes && Checksum(key, bytes[..^SealBytes]) == BinaryPrimitives.ReadUInt64BigEndian(bytes[^SealBytes..]);

    private static ulong Checksum(StoreKey key, ReadOnlySpan<byte> stream) => XxHash3.HashToUInt64(stream, SeedOf(key));

    private static long SeedOf(StoreKey key) => (long)XxHash3.HashToUInt64(Encoding.ASCII.GetBytes(key.ToString()));
}
