using Wavemend.Contracts.Arrow;
using Wavemend.Contracts.Iterations;
using Wavemend.Inference.Jobs;
using Wavemend.Numerics.Devices;
using Wavemend.Runtime.Storage;

namespace Wavemend.Runtime.Steps;

/// <summary>A cache that all workers share. An entry that cannot be read is made again, since that changes no result.</summary>
/// <param name="device">Tested before an entry is stored, so that a broken one leaves nothing wrong for the next worker.</param>
internal sealed class StoredJobCache(IStore store, StoreKey prefix, IComputeDevice device) : IJobCache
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

        var made = make();
        device.RequireSound();
        return store.Keep(key, made, ArrayTables.Write, ArrayTables.Read);
    }
}
