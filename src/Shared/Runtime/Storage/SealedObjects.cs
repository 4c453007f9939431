using System.Buffers.Binary;
using System.IO.Hashing;
using Wavemend.Contracts.Arrow;
using Wavemend.Waveforms.Input;

namespace Wavemend.Runtime.Storage;

/// <summary>Reads a stored object from its bytes.</summary>
internal delegate T ObjectReader<out T>(ReadOnlyMemory<byte> bytes);

/// <summary>
/// Arrow streams in a store, each followed by its XXH3 checksum: Arrow itself would not notice a changed number. Readers such as
/// pyarrow stop at the stream's end marker and never see the checksum.
/// </summary>
internal static class SealedObjects
{
    private const int SealBytes = sizeof(ulong);

    /// <summary>Stores a value unless the key is taken, and returns the winner.</summary>
    public static T Keep<T>(this IStore store, StoreKey key, T value, Func<T, ArrowDocument> write, ObjectReader<T> read)
    {
        var mine = Seal(write(value));
        var winner = store.Add(key, mine);
        return winner.Equals(mine) ? value : Unseal(key, winner, read);
    }

    /// <exception cref="CorruptObjectException">The object is damaged.</exception>
    public static T? Find<T>(this IStore store, StoreKey key, ObjectReader<T> read)
        where T : class => store.Read(key) is { } bytes ? Unseal(key, bytes, read) : null;

    /// <exception cref="CorruptObjectException">The object is missing or damaged.</exception>
    public static T Require<T>(this IStore store, StoreKey key, ObjectReader<T> read)
        where T : class => store.Find(key, read) ?? throw new CorruptObjectException(key, "is missing");

    public static ReadOnlyMemory<byte> Seal(ArrowDocument document)
    {
        using var stream = new MemoryStream((int)Math.Min(document.SizeHint + SealBytes, Array.MaxLength));
        document.WriteTo(stream);
        Span<byte> seal = stackalloc byte[SealBytes];
        BinaryPrimitives.WriteUInt64BigEndian(seal, XxHash3.HashToUInt64(stream.GetBuffer().AsSpan(0, (int)stream.Length)));
        stream.Write(seal);
        return stream.GetBuffer().AsMemory(0, (int)stream.Length);
    }

    public static T Unseal<T>(StoreKey key, ReadOnlyMemory<byte> bytes, ObjectReader<T> read)
    {
        if (bytes.Length < SealBytes
            || XxHash3.HashToUInt64(bytes.Span[..^SealBytes]) != BinaryPrimitives.ReadUInt64BigEndian(bytes.Span[^SealBytes..]))
        {
            throw new CorruptObjectException(key, "was cut short or altered");
        }

        try
        {
            return read(bytes[..^SealBytes]);
        }
        catch (InvalidInputException fault)
        {
            throw new CorruptObjectException(key, $"cannot be read ({fault.Faults[0].Field}: {fault.Faults[0].Cause})");
        }
    }
}
