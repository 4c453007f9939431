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

    /// <param name="gaps">The stretches that will never come, or are not needed.</param>
    public static Coverage Of(IReadOnlyList<string> names, TimeWindow? window, IEnumerable<TimeWindow>? gaps = null)
    {
        if (names.Count == 0)
        {
            return new([], "all its segments");
        }

        return names[0].Split('-') is ["part", _, "of", var count]
            ? OfParts(names, int.Parse(count, CultureInfo.InvariantCulture))
            : OfTimes([.. names.Select(Stretch.Named).OfType<Stretch>()], window ?? throw NoWindow(), [.. gaps ?? []]);
    }

    private static InvalidInputException NoWindow() =>
        new("window", "the observation is a time series that grows, so it has no end", "Give a window with start_s and duration_s.");

    /// <summary>What is left of some missing times without the gaps. A remnant counts if a sample is due in it.</summary>
    /// <param name="from">The time of the first missing sample, or the window's start.</param>
    private static IEnumerable<string> Late(double from, double to, List<TimeWindow> gaps, Stretch beside)
    {
        bool HoldsSample(double start, double end) =>
            beside.First + beside.Step * Math.Ceiling((start - beside.Slack - beside.First) / beside.Step) < end - beside.Slack;

        foreach (var gap in gaps.Where(gap => gap.StartSeconds < to).OrderBy(gap => gap.StartSeconds))
        {
            if (HoldsSample(from, gap.StartSeconds))
            {
                yield return $"the times from {from} to {gap.StartSeconds} s";
            }

            from = Math.Max(from, gap.EndSeconds);
        }

        if (HoldsSample(from, to) || (gaps.Count == 0 && to > from))
        {
            yield return $"the times from {from} to {to} s";
        }
    }

    private static string NameOf(Part part) => string.Create(CultureInfo.InvariantCulture, $"part-{part.Index}-of-{part.Count}");

    private static Coverage OfParts(IReadOnlyList<string> names, int count)
    {
        var present = names.ToHashSet();
        List<string> wanted = [.. Enumerable.Range(0, count).Select(index => NameOf(new Part(index, count)))];
        return new(
            wanted, Describe([.. Enumerable.Range(0, count).Where(i => !present.Contains(wanted[i])).Select(i => $"part {i} of {count}")]));
    }

    private static Coverage OfTimes(List<Stretch> stretches, TimeWindow window, List<TimeWindow> declared)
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
                gaps.AddRange(Late(due, stretch.First, declared, stretch));
            }

            needed.Add((previous = stretch).Name);
        }

        var end = previous is null ? window.StartSeconds : previous.Last + previous.Step;
        if (previous is null || end < window.EndSeconds - previous.Slack)
        {
            gaps.AddRange(Late(end, window.EndSeconds, declared, previous ?? stretches[0]));
        }

        return new(needed, Describe(gaps));
    }

    private static string? Describe(List<string> gaps) => gaps.Count == 0
        ? null
        : string.Join(", ", gaps.Take(GapsNamed)) + (gaps.Count > GapsNamed ? $" and {gaps.Count - GapsNamed} more" : "");
}
