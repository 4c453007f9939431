using Wavemend.Runtime.Storage;

namespace Wavemend.Pipeline.Tests.Workers;

/// <summary>One worker's view of the store, which a test can fill up or cut off.</summary>
internal sealed class FailingStore(IStore store) : IStore
{
    public volatile bool IsFull, IsAway;

    private IStore Reached => IsAway ? throw new StoreUnavailableException("The store has gone") : store;

    public ReadOnlyMemory<byte> Add(StoreKey key, ReadOnlyMemory<byte> bytes) =>
        IsFull ? throw new StoreUnavailableException("No space left on device") : Reached.Add(key, bytes);

    public byte[] Read(StoreKey key) => Reached.Read(key);

    public bool Contains(StoreKey key) => Reached.Contains(key);

    public IReadOnlyList<StoreEntry> List(StoreKey prefix) => Reached.List(prefix);

    public void Delete(StoreKey key) => Reached.Delete(key);

    public void Dispose()
    {
    }
}
