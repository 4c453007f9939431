using Wavemend.Ingest.Observations;
using Wavemend.Runtime.Steps;
using Wavemend.Runtime.Storage;

namespace Wavemend.Ingest;

/// <summary>
/// Finds the large arrays that nothing needs any more. Records, results, samples and segment hashes are never among them.
/// </summary>
internal static class Pruning
{
    /// <summary>Each job and observation is judged just before its entries are yielded, so that one can delete while workers run.</summary>
    public static IEnumerable<StoreEntry> Expired(IStore store, DateTimeOffset writtenBefore) =>
        OfClosedJobs(store).Concat(OfUnusedObservations(store)).Where(entry => entry.Written < writtenBefore);

    private static IEnumerable<StoreEntry> OfClosedJobs(IStore store) =>
        from job in StoredJob.AllIn(store, StoredJob.Results).Select(entry => entry.Job)
        where !job.IsOpen
        from entry in store.List(job.Folder).Concat(store.List(job.Attempts))
        where entry.Key != job.Pin && !entry.Key.IsBelow(job.Devices)
        select entry;

    private static IEnumerable<StoreEntry> OfUnusedObservations(IStore store)
    {
        var observationsOfJobs = new Dictionary<string, List<StoreKey>>();
        foreach (var segments in store.List(StoredObservation.All).GroupBy(entry => entry.Key.Parent()))
        {
            if (StoredObservation.HoldsSegments(segments.Key)
                && StoredJob.AllIn(store, StoredJob.OpenJobs).TrueForAll(open => !SegmentsOf(open.Job).Contains(segments.Key)))
            {
                foreach (var entry in segments)
                {
                    yield return entry;
                }
            }
        }

        List<StoreKey> SegmentsOf(StoredJob job) => observationsOfJobs.TryGetValue(job.Id, out var known)
            ? known
            : observationsOfJobs[job.Id] = job.FindCandidate() is { Observation: not null } candidate
                ? [.. new JobInput(store, candidate).Observations.Select(observation => observation.Segments)]
                : [];
    }
}
