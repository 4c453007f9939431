using Wavemend.Contracts.Messages;
using Wavemend.Contracts.Records;
using Wavemend.Runtime.Sharing;
using Wavemend.Runtime.Storage;

namespace Wavemend.Runtime.Steps;

internal enum JobStage
{
    /// <summary>Its data have not all come.</summary>
    Waiting,
    Training,
    Evaluating,
}

/// <summary>A call that a job has asked for, and that is not made yet.</summary>
internal sealed record OpenCall(int Number, DateTimeOffset Asked);

/// <summary>How far a job has come, by what it has stored.</summary>
/// <param name="Iteration">The latest, counted from 0.</param>
/// <param name="Outputs">How many objects its steps have stored.</param>
/// <param name="LastWrite">Null before the first.</param>
internal sealed record JobProgress(JobStage Stage, int Iteration, int AccurateCalls, int Outputs, DateTimeOffset? LastWrite)
{
    public IReadOnlyList<OpenCall> OpenCalls { get; init; } = [];

    /// <summary>When each of the calls that came with the open ones was stored.</summary>
    public IReadOnlyList<DateTimeOffset> MadeInBatch { get; init; } = [];

    public int TrainedIterations => Stage == JobStage.Evaluating ? Iteration + 1 : Iteration;
}

/// <summary>One job's places in the store. Every key derives from the job's id, so a repeated step finds its own output.</summary>
internal sealed class StoredJob(IStore store, string id)
{
    public static readonly StoreKey Candidates = new("candidates");
    public static readonly StoreKey OpenJobs = new("open");
    public static readonly StoreKey Results = new("results");

    public string Id { get; } = JobIds.Checked(id);

    public StoreKey Candidate => Candidates / $"{Id}.arrows";

    /// <summary>A marker that is there until the job's result has been acknowledged.</summary>
    public StoreKey Open => OpenJobs / Id;

    /// <summary>Every ending competes for this key.</summary>
    public StoreKey Result => Results / $"{Id}.arrows";

    public StoreKey Folder => new StoreKey("jobs") / Id;

    public StoreKey Pin => Folder / "pin.arrows";

    public StoreKey Data => Folder / "data.arrows";

    /// <summary>The samples that its candidate names, as one segment.</summary>
    public StoreKey Upstream => Folder / "upstream.arrows";

    /// <summary>The corrected waveform at its best fit.</summary>
    public StoreKey BestFit => Folder / "best-fit.arrows";

    public StoreKey Requests => Folder / "requests";

    public StoreKey Models => Folder / "models";

    public StoreKey Calls => Folder / "calls";

    /// <summary>Each is removed when its call is stored.</summary>
    public StoreKey CallRequests => Folder / "call-requests";

    public StoreKey Priorities => Folder / "priorities";

    public StoreKey Cache => Folder / "cache";

    /// <summary>Notes of the devices that its steps ran on.</summary>
    public StoreKey Devices => Folder / "devices";

    public StoreKey Attempts => new StoreKey("attempts") / Id;

    public bool IsFinished => store.Contains(Result);

    public bool IsOpen => store.Contains(Open);

    /// <summary>
    /// The jobs that have an object under <see cref="Candidates"/>, <see cref="OpenJobs"/> or <see cref="Results"/>, oldest first.
    /// </summary>
    public static List<(StoredJob Job, DateTimeOffset Written)> AllIn(IStore store, StoreKey folder) =>
    [
        .. from entry in store.List(folder)
           let id = Path.GetFileNameWithoutExtension(entry.Key.Name)
           where JobIds.IsValid(id)
           orderby entry.Written
           select (new StoredJob(store, id), entry.Written),
    ];

    public Submission ReadSubmission() => store.Require(Candidate, Submission.Stored.Read);

    public Rank? ReadRank() => Rank.In(store, Priorities);

    public List<OpenCall> ReadOpenCalls() => OpenCalls(store.List(CallRequests), number => store.Contains(Calls.Numbered(number)));

    public JobProgress ReadProgress()
    {
        var entries = store.List(Folder);
        IEnumerable<int> Numbers(StoreKey folder) => entries.Select(entry => entry.Key.NumberIn(folder)).OfType<int>();

        var (request, model) = (Numbers(Requests).DefaultIfEmpty(-1).Max(), Numbers(Models).DefaultIfEmpty(-1).Max());
        var stage = request > model ? JobStage.Training : model >= 0 ? JobStage.Evaluating : JobStage.Waiting;
        var lastWrite = entries.Max(entry => (DateTimeOffset?)entry.Written);
        var made = Numbers(Calls).ToHashSet();
        var open = OpenCalls(entries, made.Contains);
        var asked = open.Min(call => (DateTimeOffset?)call.Asked);
        return new(stage, Math.Max(0, Math.Max(request, model)), made.Count, entries.Count, lastWrite)
        {
            OpenCalls = open,
            MadeInBatch = [.. entries.Where(entry => entry.Key.IsBelow(Calls) && entry.Written > asked).Select(entry => entry.Written)],
        };
    }

    private List<OpenCall> OpenCalls(IEnumerable<StoreEntry> entries, Func<int, bool> isMade) =>
    [
        .. from entry in entries
           let number = entry.Key.NumberIn(CallRequests)
           where number is not null && !isMade(number.Value)
           select new OpenCall(number.Value, entry.Written),
    ];
}
