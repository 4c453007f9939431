using Wavemend.Contracts;
using Wavemend.Contracts.Candidates;
using Wavemend.Contracts.Messages;
using Wavemend.Contracts.Observations;
using Wavemend.Contracts.Records;
using Wavemend.Runtime.Storage;

namespace Wavemend.Ingest.Observations;

/// <summary>One observation in the store: its segments, their hashes, which outlive pruning, and the jobs that wait for more.</summary>
internal sealed class StoredObservation(IStore store, string name)
{
    public static readonly StoreKey All = new("observations");

    private const string Extension = ".arrows";
    private const string SegmentsFolder = "segments";
    private const string NeverChange = "Stored data never change: send other data under another observation's name.";

    private readonly StoreKey folder = All / StoreKey.NameFor(name);

    public StoreKey Segments => folder / SegmentsFolder;

    private StoreKey Gaps => folder / "gaps";

    private StoreKey Waiting => folder / "waiting";

    public static bool HoldsSegments(StoreKey folder) => folder.Name == SegmentsFolder;

    public static StoredObservation Of(IStore store, Candidate candidate) => new(store, candidate.Observation
        ?? throw new InvalidInputException("observation", "the candidate names none", "Give the name under which its data are sent."));

    /// <exception cref="InvalidInputException">The segment contradicts one that came before.</exception>
    public void Add(Segment segment)
    {
        if (GapTables.Is(segment.Table))
        {
            // A gap's name says all about it, as a segment's does.
            GapTables.Read(segment.Table).ForEach(
                gap => store.Add(Gaps / new Stretch(gap.StartSeconds, gap.EndSeconds, 0).Name, ReadOnlyMemory<byte>.Empty));
            return;
        }

        Compare(segment, (key, text) => store.Keep(key, new Note(text), Note.Stored.Write, Note.Stored.Read).Text);
        store.Put(KeyOf(Coverage.NameOf(segment)), Segment.Write(segment));
    }

    /// <summary>Throws what <see cref="Add"/> would, and writes nothing.</summary>
    public void Check(Segment segment) => Compare(segment, (key, text) => store.Find(key, Note.Stored.Read)?.Text ?? text);

    /// <param name="unneeded">Stretches that need not come, besides those that a sender has declared as gaps.</param>
    public Coverage Cover(TimeWindow? window, IEnumerable<TimeWindow>? unneeded = null)
    {
        var declared = store.List(Gaps).Select(entry => Stretch.Named(entry.Key.Name)).OfType<Stretch>()
            .Select(gap => new TimeWindow(gap.First, gap.Last - gap.First));
        var coverage = Coverage.Of(Names(), window, declared.Concat(unneeded ?? []));
        return coverage.Missing is null ? coverage : coverage with { Missing = $"the observation '{name}' lacks {coverage.Missing}" };
    }

    /// <summary>The coverage of a growing series' window, with whatever has come within this many samples of it.</summary>
    public Coverage Around(Coverage coverage, TimeWindow window, int samples)
    {
        if (coverage.Segments.Select(Stretch.Named).FirstOrDefault() is not { } first)
        {
            return coverage;
        }

        var margin = samples * first.Step;
        return Coverage.Of(Names(), new(window.StartSeconds - margin, window.DurationSeconds + 2 * margin)) with { Missing = null };
    }

    /// <summary>The table of a coverage that lacks nothing.</summary>
    /// <param name="window">The table of a growing series reaches over it, even if a gap lies at one of its ends.</param>
    public DataTable Join(Coverage coverage, TimeWindow? window = null)
    {
        if (coverage.Segments.Count == 0)
        {
            throw new InvalidInputException("window", "it is all gap", "Choose a window that holds data.");
        }

        CheckSize(coverage);
        var pieces = coverage.Segments.Select(place => store.Require(KeyOf(place), Segment.Read)).ToList();
        var tables = pieces.ConvertAll(piece => piece.Table);
        if (pieces[0].Part is not null)
        {
            return DataTable.Concatenate(tables);
        }

        var (first, last) = (Stretch.Of(tables[0]), Stretch.Of(tables[^1]));
        DataTable[] Empty(double seconds) =>
        [
            tables[0] with
            {
                Columns = [.. tables[0].Columns.Select(one => one with { Values = [one.Name == DataLayout.Time ? seconds : double.NaN] })],
            },
        ];
        return DataTable.Concatenate(
        [
            .. window?.StartSeconds <= first.First - first.Step + first.Slack ? Empty(window.Value.StartSeconds - first.Step) : [],
            tables[0],
            .. tables.Zip(tables.Skip(1), After),
            .. window?.EndSeconds > last.Last + last.Step + last.Slack ? Empty(window.Value.EndSeconds + last.Step) : [],
        ]);
    }

    public void AddWaiting(string job) => store.Add(Waiting / job, ReadOnlyMemory<byte>.Empty);

    public void RemoveWaiting(string job) => store.Delete(Waiting / job);

    public IEnumerable<string> WaitingJobs() => store.List(Waiting).Select(entry => entry.Key.Name).Where(JobIds.IsValid);

    private static string ShapeOf(Segment segment) =>
        $"the columns {string.Join(", ", segment.Table.Columns.Select(column => column.Name).Order(StringComparer.Ordinal))}, "
        + (segment.Table.Passband is var (low, high) ? $"the passband {low} to {high} Hz, " : "")
        + $"{(segment.Table.Observable is { } observable ? $"the observable {observable}" : "no observable")} and "
        + (segment.Part is { } part ? $"{part.Count} parts" : "no parts");

    private StoreKey KeyOf(string place) => Segments / (place + Extension);

    private List<string> Names() => [.. store.List(Segments).Select(entry => entry.Key.Name.Replace(Extension, ""))];

    /// <param name="agree">Gives the text that a key holds, or if it holds none, the one offered.</param>
    private void Compare(Segment segment, Func<StoreKey, string, string> agree)
    {
        var shape = ShapeOf(segment);
        if (agree(folder / $"shape{Extension}", shape) is var earlier && earlier != shape)
        {
            throw new InvalidInputException("segment", $"it has {shape}, but '{name}' began with {earlier}", NeverChange);
        }

        if (segment.Part is null)
        {
            CheckOverlaps(segment.Table);
        }

        var hash = segment.Table.Sha256();
        if (agree(folder / "hashes" / (Coverage.NameOf(segment) + Extension), hash) != hash)
        {
            throw Changed(segment.Part is { } part ? $"part {part.Index}" : $"the segment from {Stretch.Of(segment.Table).First} s");
        }
    }

    /// <summary>A series may be sent again in other pieces, as long as they agree.</summary>
    private void CheckOverlaps(DataTable table)
    {
        var stretch = Stretch.Of(table);
        foreach (var other in Names().Select(Stretch.Named).OfType<Stretch>().Where(other => other != stretch && other.Overlaps(stretch)))
        {
            if (store.Find(KeyOf(other.Name), Segment.Read) is { } stored)
            {
                SharedRows(stored.Table, table);
            }
        }
    }

    /// <summary>Checked again here, because two replicas may have stored overlapping segments at the same moment.</summary>
    private DataTable After(DataTable earlier, DataTable later) =>
        SharedRows(earlier, later) is var shared and > 0 ? later.Slice(shared, later.Rows - shared) : later;

    private int SharedRows(DataTable one, DataTable other)
    {
        var shared = Stretch.Of(one).Cut(other);
        return shared.Sha256() == Stretch.Of(other).Cut(one).Sha256()
            ? shared.Rows
            : throw Changed($"the stretch from {Math.Max(Stretch.Of(one).First, Stretch.Of(other).First)} s");
    }

    private void CheckSize(Coverage coverage)
    {
        var needed = coverage.Segments.Select(KeyOf).ToHashSet();
        var bytes = store.List(Segments).Where(entry => needed.Contains(entry.Key)).Sum(entry => entry.Bytes);
        if (bytes / sizeof(double) > Limits.TableValues)
        {
            throw new InvalidInputException(
                "observation", $"the segments hold {bytes} bytes, past the limit of {Limits.TableValues} numbers", "Use a shorter window.");
        }
    }

    private InvalidInputException Changed(string what) => new("segment", $"{what} of '{name}' came before with other content", NeverChange);
}
