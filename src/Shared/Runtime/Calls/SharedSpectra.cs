using System.Numerics;
using System.Text.Json;
using Wavemend.Contracts.Iterations;
using Wavemend.Runtime.Planning;
using Wavemend.Runtime.Storage;

namespace Wavemend.Runtime.Calls;

/// <summary>The successful calls of one bound model in one layout, each under its point, so that any job finds them.</summary>
/// <param name="modelSha256">From <see cref="BoundModel.Sha256"/>.</param>
internal sealed class SharedSpectra(IStore store, string modelSha256)
{
    public static readonly StoreKey All = new("spectra");

    /// <summary>Points that differ in their last bit are different points.</summary>
    public StoreKey KeyOf(double[] point) => All / modelSha256 / $"{StoreKey.NameFor(JsonSerializer.Serialize(point))}.arrows";

    public bool Has(double[] point) => store.Contains(KeyOf(point));

    /// <summary>Null also for a damaged one, which is removed: it would otherwise fail every job that asks for this point.</summary>
    public Complex[]? Find(double[] point)
    {
        try
        {
            return store.Find(KeyOf(point), CallTables.ReadSpectrum)?.Values;
        }
        catch (CorruptObjectException)
        {
            store.Delete(KeyOf(point));
            return null;
        }
    }

    /// <summary>The first spectrum that was stored at this point.</summary>
    public Complex[] Keep(double[] point, Complex[] spectrum) =>
        store.Put(KeyOf(point), CallTables.Write(new SharedSpectrum(point, spectrum))) is (var winner, Won: false)
            ? SealedObjects.Unseal(KeyOf(point), winner, CallTables.ReadSpectrum).Values
            : spectrum;
}
