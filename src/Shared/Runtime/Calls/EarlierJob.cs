using Wavemend.Contracts.Candidates;
using Wavemend.Contracts.Iterations;
using Wavemend.Contracts.Records;
using Wavemend.Faults;
using Wavemend.Inference.Jobs;
using Wavemend.Observations;
using Wavemend.Runtime.Planning;
using Wavemend.Runtime.Steps;
using Wavemend.Runtime.Storage;
using Wavemend.Waveforms.Signals;

namespace Wavemend.Runtime.Calls;

/// <summary>What a job that has ended leaves for one that builds on it: its definition, its last error model and its calls.</summary>
/// <param name="store">It must stay open until the calls are handed down.</param>
/// <param name="records">Where the job's call records are.</param>
internal sealed class EarlierJob(IStore store, StoreKey records, JobDefinition definition, ErrorModel model)
{
    private const string Field = "builds_on";

    private readonly Candidate candidate = definition.ReadCandidate();

    public string Id => candidate.JobId();

    /// <summary>A job of the pipeline that has ended.</summary>
    /// <exception cref="InvalidInputException">It has no model.</exception>
    /// <exception cref="CorruptObjectException">One of its objects is missing or damaged.</exception>
    public static EarlierJob In(IStore store, string id)
    {
        var job = new StoredJob(store, id);
        if (job.ReadProgress().TrainedIterations is not (> 0 and var trained)
            || store.Find(job.Models.Numbered(trained - 1), IterationTables.ReadModel) is not { } model)
        {
            throw new InvalidInputException(
                Field, $"the job {id} has no model: it failed before it had one, or it was pruned", "Name another job, or none.");
        }

        var (pin, layout) = (store.Require(job.Pin, JobPin.Stored.Read), store.Require(job.Data, JobData.Read).Layout);
        return new(store, job.Calls, new(job.ReadSubmission().Json, layout, pin.ApproximateVersion, pin.AccurateVersion), model);
    }

    /// <summary>Gives a new job records of its own for the calls that serve it, so that it no longer needs the earlier job.</summary>
    /// <param name="newRecords">Where the new job's call records are.</param>
    /// <returns>The new job's first request.</returns>
    /// <exception cref="InvalidInputException">The two jobs are not about the same models.</exception>
    public TrainingRequest HandDown(JobPlan plan, SignalLayout layout, IStore target, StoreKey newRecords)
    {
        RequireSameModels(plan);
        RecipeSteps.RequireKnownVersion(plan.Recipe, model);
        var old = definition.Layout;
        var callsServe = (old.Grid, old.Sampling) == (layout.Grid, layout.Sampling) && old.Channels.SequenceEqual(layout.Channels);
        var (request, numbers) = ((IBuildsOn)plan.Recipe).Inherit(model, callsServe);
        foreach (var (index, number) in numbers.Index())
        {
            var record = store.Require(InheritedCalls.KeyOf(records, number), CallTables.ReadRecord);
            if (record.SpectrumKey is { } path && new StoreKey(path) is var key && !target.Contains(key))
            {
                target.Put(key, CallTables.Write(store.Require(key, CallTables.ReadSpectrum)));
            }

            target.Put(InheritedCalls.KeyOf(newRecords, -1 - index), CallTables.Write(record));
        }

        return request;
    }

    /// <exception cref="InvalidInputException">Says what differs.</exception>
    public void RequireSameModels(JobPlan plan)
    {
        var (mine, theirs) = (plan.Candidate, candidate with { Noise = null });
        bool Differs(Candidate changed) => !changed.ToJson().SequenceEqual(theirs.ToJson());

        (bool Differs, string What)[] parts =
        [
            (candidate.Recipe != mine.Recipe, "another recipe"),
            (Differs(theirs with { Approximate = mine.Approximate }), "another approximate model, or other options for it"),
            (Differs(theirs with { Accurate = mine.Accurate }), "another accurate model, or other options for it"),
            (definition.ApproximateVersion != plan.Models.Approximate.Version, "another version of the approximate model"),
            (definition.AccurateVersion != plan.Models.Accurate.Version, "another version of the accurate model"),
            (Differs(theirs with { Fixed = mine.Fixed }), "other fixed parameters"),
            (!candidate.Estimate.Keys.ToHashSet().SetEquals(mine.Estimate.Keys), "other inferred parameters"),
        ];
        const string Fix = "Start afresh, or change only the data, noise, window, band, estimate and priors.";
        InvalidInputException.ThrowIfAny(
            [.. parts.Where(part => part.Differs).Select(part => new InputFault(Field, $"the earlier job has {part.What}", Fix))]);
    }
}
