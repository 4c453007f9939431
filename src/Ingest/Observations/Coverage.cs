using System.Globalization;
using Wavemend.Contracts.Candidates;
using Wavemend.Contracts.Messages;

namespace Wavemend.Ingest.Observations;

/// <summary>Which of an observation's segments a candidate needs, told from their names alone.</summary>
/// <param name="Segments">Their names, in order.</param>
/// <param name="Missing">In words, what has not come; null if everything has.</param>
internal sealed record Coverage(IReadOnlyList<string> Segments, string? Missing)
{
    private const int GapsNamed = 5;

    public static string NameOf(Segment segment) => segment.Part is { } part ? NameOf(part) : Stretch.Of(segment.Table).Name;

    public static Coverage Of(IReadOnlyList<string> names, TimeWindow? window)
    {
        if (names.Count == 0)
        {
            return new([], "all its segments");
        }

        return names[0].Split('-') is ["part", _, "of", var count]
            ? OfParts(names, int.Parse(count, CultureInfo.InvariantCulture))
            : OfTimes([.. names.Select(Stretch.Named).OfType<Stretch>()], window ?? throw new InvalidInputException(
                "window", "the observation is a time series that grows, so it has no end", "Give a window with start_s and duration_s."));
    }

    private static string NameOf(Part part) => string.Create(CultureInfo.InvariantCulture, $"part-{part.Index}-of-{part.Count}");

    private static Coverage OfParts(IReadOnlyList<string> names, int count)
    {
        var present = names.ToHashSet();
        List<string> wanted = [.. Enumerable.Range(0, count).Select(index => NameOf(new Part(index, count)))];
        return new(
            wanted, Describe([.. Enumerable.Range(0, count).Where(i => !present.Contains(wanted[i])).Select(i => $"part {i} of {count}")]));
    }

    private static Coverage OfTimes(List<Stretch> stretches, TimeWindow window)
    {
        var (needed, gaps) = (new List<string>(), new List<string>());
        Stretch? previous = null;
        foreach (var stretch in stretches.Where(stretch => stretch.Reaches(window)).OrderBy(s => s.First).ThenByDescending(s => s.Last))
        {
            if (previous?.Last + stretch.Slack >= stretch.Last)
            {
                continue;
            }

            // A window need not begin on a sample, so its first may come up to a step after its start.
            var due = previous is null ? window.StartSeconds : previous.Last + previous.Step;
            if (stretch.First >= due + stretch.Step - stretch.Slack)
            {
                gaps.Add($"the times from {due} to {stretch.First} s");
            }

            needed.Add((previous = stretch).Name);
        }

        var end = previous is null ? window.StartSeconds : previous.Last + previous.Step;
        if (previous is null || end < window.EndSeconds - previous.Slack)
        {
            gaps.Add($"the times from {end} to {window.EndSeconds} s");
        }

        return new(needed, Describe(gaps));
    }

    private static string? Describe(List<string> gaps) => gaps.Count == 0
        ? null
        : string.Join(", ", gaps.Take(GapsNamed)) + (gaps.Count > GapsNamed ? $" and {gaps.Count - GapsNamed} more" : "");
}
