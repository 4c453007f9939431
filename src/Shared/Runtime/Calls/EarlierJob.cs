using Wavemend.Contracts.Iterations;
using Wavemend.Contracts.Records;
using Wavemend.Inference.Jobs;
using Wavemend.Observations;
using Wavemend.Runtime.Planning;
using Wavemend.Runtime.Steps;
using Wavemend.Runtime.Storage;

namespace Wavemend.Runtime.Calls;

/// <summary>What a job that has ended leaves for a later one: its definition, its last error model and its calls.</summary>
/// <param name="store">It must stay open while the calls are read.</param>
/// <param name="records">Where the job's call records are.</param>
internal sealed class EarlierJob(IStore store, StoreKey records, JobDefinition definition, ErrorModel model)
{
    public JobDefinition Definition => definition;

    public ErrorModel Model => model;

    /// <summary>A job of the pipeline. Null if it has not ended, never had a model, or has been pruned.</summary>
    /// <exception cref="CorruptObjectException">One of its objects is missing or damaged.</exception>
    public static EarlierJob? In(IStore store, string id)
    {
        var job = new StoredJob(store, id);
        if (!job.IsFinished || job.ReadProgress().TrainedIterations is not (> 0 and var trained)
            || store.Find(job.Models.Numbered(trained - 1), IterationTables.ReadModel) is not { } model)
        {
            return null;
        }

        var (pin, layout) = (store.Require(job.Pin, JobPin.Stored.Read), store.Require(job.Data, JobData.Read).Layout);
        return new(store, job.Calls, new(job.ReadSubmission().Json, layout, pin.ApproximateVersion, pin.AccurateVersion), model);
    }

    /// <summary>The successful calls that the last model knows of, in order, without their spectra.</summary>
    public List<AccurateCall> ReadPoints() => [.. Successful().Select(record => record.Call with { Spectrum = null })];

    /// <summary>
    /// Puts the spectra of those calls where any job of a store finds them, if it binds the accurate model in the same way.
    /// </summary>
    /// <param name="accurate">Bound as in <see cref="Definition"/>.</param>
    /// <exception cref="JobFailedException">That is not the model that made the calls.</exception>
    public void ShareCalls(IStore target, BoundModel accurate)
    {
        var hash = accurate.Sha256(definition.Layout);
        var (theirs, ours) = (new SharedSpectra(store, hash), new SharedSpectra(target, hash));
        foreach (var (call, key) in Successful())
        {
            if (accurate.Version != definition.AccurateVersion || (key is not null && key != $"{theirs.KeyOf(call.Point)}"))
            {
                throw new JobFailedException(
                    $"The earlier job called the model {accurate.Model.Name} in another version, or with other settings.");
            }

            if (!ours.Has(call.Point) && (call.Spectrum ?? theirs.Find(call.Point)) is { } spectrum)
            {
                ours.Keep(call.Point, spectrum);
            }
        }
    }

    private IEnumerable<CallRecord> Successful() => Enumerable.Range(0, model.AccurateCalls)
        .Select(number => store.Find(records.Numbered(number), CallTables.ReadRecord))
        .OfType<CallRecord>()
        .Where(record => record.Call.Failure is null);
}
