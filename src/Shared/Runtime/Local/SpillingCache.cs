using System.Runtime.InteropServices;
using Wavemend.Inference.Jobs;

namespace Wavemend.Runtime.Local;

/// <summary>
/// The cache of a job that runs in one process. A chart of years of data takes hundreds of megabytes, which the training between its
/// uses needs too. So the rows of a large entry wait in a file, and are in memory only while they are used.
/// </summary>
/// <param name="folder">Where the file goes. It is deleted when the cache is disposed.</param>
/// <param name="largeBytes">A smaller entry stays in memory.</param>
internal sealed class SpillingCache(string folder, long largeBytes = 1 << 26) : IJobCache, IDisposable
{
    private readonly Dictionary<string, Func<NamedArrays>> entries = [];
    private readonly Lock gate = new();
    private FileStream? file;
    private string? lastName;

    public NamedArrays GetOrAdd(string name, Func<NamedArrays> make)
    {
        lock (gate)
        {
            // The last large entry is garbage by now. The collector would see that only after much of this one had been allocated.
            if (file is not null && name != lastName)
            {
                GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive);
            }

            lastName = name;
            if (entries.TryGetValue(name, out var load))
            {
                return load();
            }

            var made = make();
            var bytes = made.Names.SelectMany(made.Rows).Sum(row => (long)row.Length * sizeof(double));
            entries[name] = bytes < largeBytes ? Held(made) : Spilled(made);
            return made;
        }
    }

    public void Dispose() => file?.Dispose();

    private static Func<NamedArrays> Held(NamedArrays arrays) => () => arrays;

    private Func<NamedArrays> Spilled(NamedArrays arrays)
    {
        var places = arrays.Names.ToDictionary(name => name, name => arrays.Rows(name).Select(Write).ToList());
        return Loader(places);
    }

    /// <summary>Apart from <see cref="Spilled"/>, so that the function cannot capture the arrays themselves.</summary>
    private Func<NamedArrays> Loader(Dictionary<string, List<Place>> places) =>
        () => places.Aggregate(new NamedArrays(), (arrays, entry) => arrays.Add(entry.Key, entry.Value.ConvertAll(Read)));

    private Place Write(double[] row)
    {
        // One name serves every run, so what a killed run left is overwritten.
        var path = Path.Combine(folder, "cache.bin");
        file ??= new(path, FileMode.Create, FileAccess.ReadWrite, FileShare.None, bufferSize: 0, FileOptions.DeleteOnClose);
        var offset = file.Seek(0, SeekOrigin.End);
        file.Write(MemoryMarshal.AsBytes(row.AsSpan()));
        return new(offset, row.Length, new(row));
    }

    /// <summary>A row that is still in memory is not read a second time.</summary>
    private double[] Read(Place place)
    {
        if (!place.Row.TryGetTarget(out var row))
        {
            row = GC.AllocateUninitializedArray<double>(place.Length);
            file!.Position = place.Offset;
            file.ReadExactly(MemoryMarshal.AsBytes(row.AsSpan()));
            place.Row.SetTarget(row);
        }

        return row;
    }

    private sealed record Place(long Offset, int Length, WeakReference<double[]> Row);
}
