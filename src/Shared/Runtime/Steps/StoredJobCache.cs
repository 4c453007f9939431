using Wavemend.Contracts.Arrow;
using Wavemend.Contracts.Iterations;
using Wavemend.Inference.Jobs;
using Wavemend.Runtime.Storage;

namespace Wavemend.Runtime.Steps;

/// <summary>A cache that all workers share. An entry that cannot be read is made again, since that changes no result.</summary>
internal sealed class StoredJobCache(IStore store, StoreKey prefix) : IJobCache
{
    public NamedArrays GetOrAdd(string name, Func<NamedArrays> make)
    {
        var key = prefix / $"{name}.arrows";
        try
        {
            if (store.Find(key, ArrayTables.Read) is { } kept)
            {
                return kept;
            }
        }
        catch (Exception fault) when (fault is CorruptObjectException or NewerFormatException)
        {
            store.Delete(key);
        }

        return store.Keep(key, make(), ArrayTables.Write, ArrayTables.Read);
    }
}
