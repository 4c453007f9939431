using System.Text;
using Wavemend.Contracts.Arrow;
using Wavemend.Contracts.Candidates;
using Wavemend.Contracts.Iterations;
using Wavemend.Contracts.Records;
using Wavemend.Inference.Jobs;
using Wavemend.Runtime.Calls;
using Wavemend.Runtime.Models;
using Wavemend.Runtime.Planning;
using Wavemend.Runtime.Storage;

namespace Wavemend.Runtime.Local;

/// <summary>
/// What a <see cref="LocalJob"/> keeps in its folder to resume: the accurate calls, and what they were made for. Everything else is
/// cheap and comes out the same again. A job that has ended also leaves what a later one needs to build on it.
/// </summary>
/// <param name="field">The flag or option by which the user named the folder.</param>
internal sealed class ResumeFolder(string folder, string field = "--out") : IDisposable
{
    private static readonly ArrowFormat Format = new("infer-run", 1);
    private static readonly StoreKey OwnerKey = new("run.arrows");
    private static readonly StoreKey CallsKey = new("calls");
    private static readonly StoreKey DefinitionKey = new("definition.arrows");
    private static readonly StoreKey ModelKey = new("model.arrows");

    /// <summary>The columns of the stored record, and what a change in each means.</summary>
    private static readonly (string Column, string Change)[] Parts =
    [
        ("candidate", "another candidate, or other flags"),
        ("data", "other data"),
        ("approximate_version", "another version of the approximate model"),
        ("accurate_version", "another version of the accurate model"),
    ];

    private readonly FolderStore store = new(Path.Combine(folder, "state"), isShared: false);

    private string SamplesFile => Path.Combine(folder, "samples.csv");

    /// <summary>The hash of the data of the job that a folder holds, if it holds one.</summary>
    public static string? DataSha256(string folder)
    {
        if (!Directory.Exists(Path.Combine(folder, "state")))
        {
            return null;
        }

        using var store = new FolderStore(Path.Combine(folder, "state"));
        return store.Find(OwnerKey, Read)?[1];
    }

    /// <summary>Takes the folder for a job, and gives its accurate calls.</summary>
    /// <exception cref="InvalidInputException">The folder holds work on other input, or with another version of a model.</exception>
    public IAccurateCalls Claim(AssembledJob job, string dataSha256, CancellationToken cancellation)
    {
        var models = job.Plan.Models;
        string[] mine = [Identity(job.Plan.Candidate), dataSha256, models.Approximate.Version, models.Accurate.Version];
        if (File.Exists(SamplesFile) && !store.Contains(OwnerKey))
        {
            throw Refusal("it holds a result that infer cannot go on from");
        }

        var owner = store.Keep(OwnerKey, mine, Write, Read);
        var isFirstForm = owner[0] != mine[0] && FirstIdentities(job.Plan.Candidate).Contains(owner[0]);
        var changed = Enumerable.Range(0, Parts.Length).Skip(isFirstForm ? 1 : 0).FirstOrDefault(i => owner[i] != mine[i], -1);
        if (changed >= 0)
        {
            throw Refusal($"it belongs to a run with {Parts[changed].Change}");
        }

        if (isFirstForm)
        {
            // The next result replaces the samples by which that form was recognised.
            store.Delete(OwnerKey);
            store.Put(OwnerKey, Write(mine));
        }

        // Storing thousands of a built-in model's calls would take gigabytes, and longer than making them again after a crash.
        // A folder that an earlier release filled goes on from its calls.
        return !job.Plan.Recipe.RecallsCalls && ModelCatalogue.IsBuiltIn(models.Accurate.Model) && store.List(CallsKey).Count == 0
            ? new UnstoredCalls(AccurateModel.Of(job), cancellation)
            : new StoredAccurateCalls(new(store, CallsKey, AccurateModel.Of(job), cancellation), cancellation);
    }

    /// <summary>
    /// Keeps what <see cref="ReadEarlier"/> gives, in place of an earlier run's. A model too large to store counts as none.
    /// </summary>
    public void KeepForLaterJobs(AssembledJob job, ErrorModel? model)
    {
        store.Delete(ModelKey);
        store.Delete(DefinitionKey);
        if (model is not null && IterationTables.Write(model) is var document && document.SizeHint < Array.MaxLength)
        {
            var (json, models) = (Encoding.UTF8.GetString(job.Plan.Candidate.ToJson()), job.Plan.Models);
            store.Put(
                DefinitionKey, JobDefinition.Stored.Write(new(json, job.Layout, models.Approximate.Version, models.Accurate.Version)));
            store.Stream(ModelKey, document);
        }
    }

    /// <summary>Takes in what serves a job of an earlier one, and gives the job's first request.</summary>
    public TrainingRequest Inherit(EarlierJob earlier, AssembledJob job) => earlier.HandDown(job.Plan, job.Layout, store, CallsKey);

    /// <summary>The job that last ended here. Null if there is none, or it had no model, or the first release ran it.</summary>
    /// <exception cref="CorruptObjectException">What it left is damaged.</exception>
    public EarlierJob? ReadEarlier() =>
        Directory.Exists(Path.Combine(folder, "state")) && store.Find(ModelKey, IterationTables.ReadModel) is { } model
            ? new(store, CallsKey, store.Require(DefinitionKey, JobDefinition.Stored.Read), model)
            : null;

    /// <summary>
    /// After a failed job, lets the next run try its failed calls again, since their cause may have been put right. If that leaves
    /// nothing, the folder is free for a mended model.
    /// </summary>
    public void ForgetFailedCalls()
    {
        foreach (var entry in store.List(CallsKey).Where(entry => IsFailed(entry.Key)))
        {
            store.Delete(entry.Key);
        }

        if (store.List(CallsKey).Count == 0)
        {
            store.Delete(OwnerKey);
        }
    }

    public SpillingCache NewCache() => new(Path.Combine(folder, "state"));

    public void Dispose() => store.Dispose();

    private static ArrowDocument Write(string[] owner) =>
        new(Format, [.. Parts.Zip(owner, (part, text) => ArrowColumn.Texts(part.Column, text))]);

    private static string[] Read(ReadOnlyMemory<byte> bytes)
    {
        var table = ArrowTable.Read(bytes, Format);
        return [.. Parts.Select(part => table.Text(part.Column))];
    }

    /// <summary>
    /// The budget only decides where a job stops, and the count of samples how it ends. The truth and labels only show in it.
    /// </summary>
    private static string Identity(Candidate candidate, int? samples = null, int run = 0) => (candidate with
    {
        MaxAccurateCalls = null,
        Truth = new Dictionary<string, double>(),
        Labels = new Dictionary<string, string>(),
        Samples = samples,
        Run = run,
    }).JobId();

    /// <summary>
    /// The first release hashed the run and the count of samples too. Its count was the present one, or that of its result.
    /// </summary>
    private IEnumerable<string> FirstIdentities(Candidate candidate) =>
        from samples in new[] { candidate.Samples, null, File.Exists(SamplesFile) ? File.ReadLines(SamplesFile).Count() - 1 : null }
        from run in new[] { candidate.Run, 0 }
        select Identity(candidate, samples, run);

    private InvalidInputException Refusal(string cause) =>
        new($"{field} {folder}", cause, $"Give another {field}, or delete this one to start again.");

    private bool IsFailed(StoreKey call)
    {
        try
        {
            return store.Require(call, CallTables.ReadRecord).Call.Failure is not null;
        }
        catch (CorruptObjectException)
        {
            return true;
        }
    }
}
