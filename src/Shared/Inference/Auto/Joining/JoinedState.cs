using Wavemend.Inference.Jobs;
using Wavemend.Inference.Training;

namespace Wavemend.Inference.Auto.Joining;

/// <summary>What Train hands to Evaluate, and to its own next iteration: every peak that was found.</summary>
/// <param name="Peaks">Peaks are only ever added, so an index names one for the whole job.</param>
/// <param name="Finished">The peaks that Evaluate has found to need no more calls.</param>
internal sealed record JoinedState(
    IReadOnlyList<PeakProgress> Peaks, SearchOutcome Search, IReadOnlyList<int> Finished, int FailedCalls, IReadOnlyList<StrayCall> Strays)
{
    /// <summary>Null for a model of version 1, which holds one <see cref="TrainedState"/> and no search.</summary>
    public static JoinedState? From(NamedArrays arrays)
    {
        if (!arrays.Has("search"))
        {
            return null;
        }

        var search = Array.ConvertAll(arrays.Row("search"), number => (int)number);
        return new(
            [.. arrays.Parts("peaks").Select(PeakProgress.From)],
            new((SearchExtent)search[0], search[1], search[2], search[3], search[4]),
            [.. arrays.Row("finished").Select(index => (int)index)],
            (int)arrays.Number("calls.failed"),
            [.. arrays.Rows("strays").Select(row => new StrayCall((int)row[0], row[1..]))]);
    }

    public NamedArrays ToArrays() => new NamedArrays()
        .AddParts("peaks", Peaks.Select(peak => peak.ToArrays()))
        .Add("search", [(double)Search.Extent, Search.Starts, Search.Images, Search.Draws, Search.PeaksFound])
        .Add("finished", Finished.Select(index => (double)index).ToArray())
        .Add("calls.failed", FailedCalls)
        .Add("strays", Strays.Select(double[] (stray) => [stray.Number, .. stray.Point]).ToArray());
}

/// <summary>What Evaluate tells Train besides the points of a batch.</summary>
/// <param name="Peak">The peak that the batch is for.</param>
/// <param name="Tested">The posterior that the batch was placed on.</param>
internal sealed record BatchNotes(int Peak, SampledPosterior? Tested, IReadOnlyList<int> Finished)
{
    /// <summary>A request of version 1 is for its job's only peak.</summary>
    public static BatchNotes From(NamedArrays arrays) => arrays.Has("peak")
        ? new((int)arrays.Number("peak"), SampledPosterior.From(arrays), [.. arrays.Row("finished").Select(index => (int)index)])
        : new(0, SampledPosterior.From(arrays), []);

    public NamedArrays ToArrays() =>
        (Tested?.ToArrays() ?? new()).Add("peak", Peak).Add("finished", Finished.Select(index => (double)index).ToArray());
}
