using Wavemend.Inference.Jobs;

namespace Wavemend.Inference.Auto.Inheriting;

/// <summary>
/// What a job that reweighted hands on: its calls and their offsets. The new job learns from them, and makes its own test.
/// </summary>
internal static class EarlierCalls
{
    private const string Name = "earlier_calls";

    /// <summary>A long chain of refits keeps its latest calls only.</summary>
    private const int MostCalls = 2000;

    public static Inheritance Of(IEnumerable<StoredTwin> twins)
    {
        var kept = twins.TakeLast(MostCalls).ToList();
        var arrays = StoredTwin.ToArrays([.. kept.Select((twin, i) => twin with { Number = -1 - i })]);
        return new(new(0, [], new NamedArrays().Add(Name, arrays)), kept.ConvertAll(twin => twin.Number));
    }

    public static StoredTwin[] In(TrainingRequest request) =>
        request.Notes.Has($"{Name}.numbers") ? StoredTwin.AllIn(request.Notes.Part(Name)) : [];
}
