namespace Wavemend.Runtime.Storage;

/// <summary>Objects that never change, under keys. Any number of threads and processes may share a store.</summary>
/// <remarks>
/// Every member throws <see cref="StoreUnavailableException"/> when it cannot tell the truth. A store that is out of reach must
/// never look empty, because a missing object fails a job.
/// </remarks>
internal interface IStore : IDisposable
{
    /// <summary>Writes atomically, unless the key is taken. The first write wins.</summary>
    /// <returns>The winner's bytes: <paramref name="bytes"/> itself if this write won.</returns>
    ReadOnlyMemory<byte> Add(StoreKey key, ReadOnlyMemory<byte> bytes);

    /// <summary>The object, or null if there is none.</summary>
    byte[]? Read(StoreKey key);

    bool Contains(StoreKey key);

    /// <summary>
    /// Every object below a prefix, at any depth, in the ordinal order of the keys. <c>a</c> holds <c>a/b</c>, not <c>ab</c>.
    /// </summary>
    IReadOnlyList<StoreEntry> List(StoreKey prefix);

    /// <summary>Removes the object, if there is one.</summary>
    void Delete(StoreKey key);
}

internal sealed record StoreEntry(StoreKey Key, long Bytes, DateTimeOffset Written);

/// <summary>The store is out of reach or full. Trying again may succeed, so this never becomes a verdict.</summary>
internal sealed class StoreUnavailableException(string message, Exception? cause = null) : IOException(message, cause);

/// <summary>The store answered, and an object is missing or damaged. Trying again will not help.</summary>
internal sealed class CorruptObjectException(StoreKey key, string cause) : Exception($"The stored object {key} {cause}.");
