using Wavemend.Contracts.Iterations;
using Wavemend.Ingest.Observations;
using Wavemend.Runtime.Calls;
using Wavemend.Runtime.Steps;
using Wavemend.Runtime.Storage;

namespace Wavemend.Ingest;

/// <summary>
/// Finds the large arrays that nothing needs any more. Records, results, samples and segment hashes are never among them.
/// </summary>
internal static class Pruning
{
    /// <summary>A larger record of a call holds its own spectrum, and need not be read.</summary>
    private const int LongestReferenceBytes = 1 << 13;

    /// <summary>Each entry is judged as late as can be, so that one can delete while workers run.</summary>
    public static IEnumerable<StoreEntry> Expired(IStore store, DateTimeOffset writtenBefore) =>
        OfJobs(store, writtenBefore).Concat(OfUnusedObservations(store)).Where(entry => entry.Written < writtenBefore);

    /// <summary>
    /// A job is kept whole until its result is old and no open job builds on it. A spectrum is kept while any such job refers to it.
    /// </summary>
    private static IEnumerable<StoreEntry> OfJobs(IStore store, DateTimeOffset endedBefore)
    {
        var expired = new HashSet<string>();
        var builtOn = StoredJob.AllIn(store, StoredJob.OpenJobs).Select(open => open.Job.FindCandidate()?.BuildsOn).ToHashSet();
        foreach (var (job, _) in StoredJob.AllIn(store, StoredJob.Results)
            .Where(ended => ended.Written < endedBefore && !ended.Job.IsOpen && !builtOn.Contains(ended.Job.Id)))
        {
            expired.Add(job.Id);
            foreach (var entry in store.List(job.Folder).Concat(store.List(job.Attempts)))
            {
                if (entry.Key != job.Pin && !entry.Key.IsBelow(job.Devices))
                {
                    yield return entry;
                }
            }
        }

        var spectra = store.List(SharedSpectra.All).Where(entry => entry.Written < endedBefore).ToList();
        var used = StoredJob.AllIn(store, StoredJob.Candidates)
            .Where(accepted => spectra.Count > 0 && !expired.Contains(accepted.Job.Id))
            .SelectMany(kept => store.List(kept.Job.Calls))
            .Select(record => SpectrumKeyOf(store, record))
            .ToHashSet();
        foreach (var entry in spectra.Where(entry => !used.Contains($"{entry.Key}")))
        {
            yield return entry;
        }
    }

    private static string? SpectrumKeyOf(IStore store, StoreEntry record)
    {
        try
        {
            return record.Bytes > LongestReferenceBytes ? null : store.Find(record.Key, CallTables.ReadRecord)?.SpectrumKey;
        }
        catch (CorruptObjectException)
        {
            return null;
        }
    }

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
