using Wavemend.Contracts.Iterations;
using Wavemend.Inference.Jobs;
using Wavemend.Runtime.Storage;

namespace Wavemend.Runtime.Calls;

/// <summary>The calls that a job has from the one that it builds on. They have negative numbers, and cost it nothing.</summary>
internal static class InheritedCalls
{
    /// <summary>The place of any of a job's call records, its own or inherited.</summary>
    public static StoreKey KeyOf(StoreKey records, int number) =>
        number < 0 ? (records / "inherited").Numbered(-number) : records.Numbered(number);

    /// <exception cref="CorruptObjectException">The record or its spectrum is missing.</exception>
    public static AccurateCall Recall(IStore store, StoreKey records, int number)
    {
        var (call, key) = store.Require(KeyOf(records, number), CallTables.ReadRecord);
        return call with { Number = number, Spectrum = call.Spectrum ?? store.Require(new(key!), CallTables.ReadSpectrum).Values };
    }
}
