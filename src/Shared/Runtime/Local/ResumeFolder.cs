using Wavemend.Contracts.Arrow;
using Wavemend.Contracts.Iterations;
using Wavemend.Runtime.Calls;
using Wavemend.Runtime.Planning;
using Wavemend.Runtime.Storage;

namespace Wavemend.Runtime.Local;

/// <summary>
/// What a <see cref="LocalJob"/> keeps in its folder to resume: the accurate calls, and what they were made for. Everything else is
/// cheap and comes out the same again.
/// </summary>
/// <param name="field">The flag or option by which the user named the folder.</param>
internal sealed class ResumeFolder(string folder, string field = "--out") : IDisposable
{
    private static readonly ArrowFormat Format = new("infer-run", 1);
    private static readonly StoreKey OwnerKey = new("run.arrows");
    private static readonly StoreKey CallsKey = new("calls");

    /// <summary>The columns of the stored record, and what a change in each means.</summary>
    private static readonly (string Column, string Change)[] Parts =
    [
        ("candidate", "another candidate, or other flags"),
        ("data", "other data"),
        ("approximate_version", "another version of the approximate model"),
        ("accurate_version", "another version of the accurate model"),
    ];

    private readonly FolderStore store = new(Path.Combine(folder, "state"), isShared: false);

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
    public StoredAccurateCalls Claim(AssembledJob job, string dataSha256, CancellationToken cancellation)
    {
        // The budget only decides where a job stops, and the truth only shows in plots.
        var candidate = job.Plan.Candidate with { MaxAccurateCalls = null, Truth = new Dictionary<string, double>() };
        string[] mine = [candidate.JobId(), dataSha256, job.Plan.Models.Approximate.Version, job.Plan.Models.Accurate.Version];
        if (File.Exists(Path.Combine(folder, "samples.csv")) && !store.Contains(OwnerKey))
        {
            throw Refusal("it holds a result that infer cannot go on from");
        }

        var owner = store.Keep(OwnerKey, mine, Write, Read);
        var changed = Enumerable.Range(0, Parts.Length).FirstOrDefault(i => owner[i] != mine[i], -1);
        if (changed >= 0)
        {
            throw Refusal($"it belongs to a run with {Parts[changed].Change}");
        }

        return new(store, CallsKey, job.Accurate, job.Layout.SpectrumLength, cancellation);
    }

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

    private InvalidInputException Refusal(string cause) =>
        new($"{field} {folder}", cause, $"Give another {field}, or delete this one to start again.");

    private bool IsFailed(StoreKey call)
    {
        try
        {
            return store.Require(call, IterationTables.ReadCall).Spectrum is null;
        }
        catch (CorruptObjectException)
        {
            return true;
        }
    }
}
