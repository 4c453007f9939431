using Wavemend.Inference.Jobs;
using Wavemend.Runtime.Storage;
using Wavemend.Runtime.Workers;

namespace Wavemend.Runtime.Steps;

/// <summary>
/// A marker in the store for as long as a step runs. Only a crash leaves one behind, so the markers count the crashes. Each bears
/// the number of the job's outputs, so the count starts again whenever something new is stored.
/// </summary>
internal sealed class CrashMarker : IDisposable
{
    private readonly IStore store;
    private readonly StoreKey marker;
    private readonly CancellationTokenRegistration onStop;

    /// <param name="stopping">Removes the marker at once: the kill that may follow SIGTERM is not the job's fault.</param>
    /// <exception cref="JobFailedException">Too many workers have died here.</exception>
    public CrashMarker(IStore store, StoredJob job, int maxCrashes, CancellationToken stopping)
    {
        var here = $"after-{job.ReadProgress().Outputs}.";
        Require(store.List(job.Attempts).Count(entry => entry.Key.Name.StartsWith(here, StringComparison.Ordinal)), maxCrashes);
        (this.store, marker) = (store, job.Attempts / $"{here}{Guid.NewGuid():N}");
        store.Add(marker, ReadOnlyMemory<byte>.Empty);
        onStop = stopping.Register(() => OwnThread.Start(Remove));
    }

    /// <exception cref="JobFailedException">Too many workers have died.</exception>
    public static void Require(int crashes, int maxCrashes)
    {
        if (crashes >= maxCrashes)
        {
            throw new JobFailedException($"{crashes} workers in a row died on this job without storing anything. "
                + "See whether they ran out of memory or a model crashed them, then retry the job.");
        }
    }

    public void Dispose()
    {
        onStop.Dispose();
        Remove();
    }

    private void Remove()
    {
        try
        {
            store.Delete(marker);
        }
        catch (OperationCanceledException)
        {
            // The store is away and the worker must stop. This counts as one crash.
        }
    }
}
