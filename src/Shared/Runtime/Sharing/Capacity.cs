using System.Collections.Concurrent;

namespace Wavemend.Runtime.Sharing;

/// <summary>
/// What one worker can take on: a single step, and beside it as many calls of each accurate model as that model runs side by side.
/// So a slow model's calls hold up neither steps nor another model's calls. Only the dispatcher's thread uses it.
/// </summary>
internal sealed class Capacity(TimeProvider clock)
{
    /// <summary>Longer than a cheap job's turn with an Evaluator.</summary>
    private static readonly TimeSpan Courtesy = TimeSpan.FromSeconds(3);

    /// <summary>An item that has lost this many workers may be what kills them.</summary>
    private const int SuspectCrashes = 2;

    private readonly ConcurrentDictionary<string, int> widths = new();
    private readonly List<Turn> turns = [];
    private (WorkItem Item, long Time)? lastComputing;

    public IReadOnlyList<Turn> Turns => turns;

    public Turn? Step => turns.Find(turn => turn.Item.IsStep);

    /// <summary>Any thread may say this. Until one has, a model gets one call at a time.</summary>
    public void ModelTakes(string model, int calls) => widths[model] = calls;

    public void Add(Turn turn) => turns.Add(turn);

    public void Remove(Turn turn)
    {
        Note(turn);
        turns.Remove(turn);
    }

    /// <summary>Suspects of two jobs are kept apart, so that the innocent one does not fail with the other.</summary>
    public bool HasRoom(WorkItem item, int crashes = 0) =>
        turns.Count(turn => (turn.Item.IsStep, turn.Item.Model) == (item.IsStep, item.Model))
            < (item.Model is null ? 1 : widths.GetValueOrDefault(item.Model, 1))
        && (crashes < SuspectCrashes || turns.TrueForAll(turn => turn.Crashes < SuspectCrashes || turn.Item.Job == item.Job));

    /// <summary>
    /// Whether this worker helps with a further call of a job that has one running. Not while other jobs' steps keep it busy: a call
    /// cannot be interrupted, and theirs may need the same process a moment later.
    /// </summary>
    public bool LendsTo(WorkItem call)
    {
        if (Step is { } step)
        {
            Note(step);
        }

        return lastComputing is not var (item, time) || clock.GetElapsedTime(time) > Courtesy
            || item.Job == call.Job || Step?.Item.Job == call.Job || call.Rank.Priority > item.Rank.Priority;
    }

    private void Note(Turn turn)
    {
        if (turn.Item.IsStep && !turn.IsWaiting)
        {
            lastComputing = (turn.Item, clock.GetTimestamp());
        }
    }
}
