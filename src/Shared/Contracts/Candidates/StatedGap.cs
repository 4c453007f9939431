namespace Wavemend.Contracts.Candidates;

/// <summary>A stretch that a candidate leaves out of a time series, such as a glitch. Gaps may overlap.</summary>
/// <param name="Channels">Null stands for all.</param>
internal sealed record StatedGap(TimeWindow Stretch, IReadOnlyList<string>? Channels = null)
{
    private const string Form = "Give a list such as [{\"start_s\": 1000, \"duration_s\": 100}], with \"channels\" if not all have it.";

    /// <summary>In order of time, so that the order in the file does not change the job's id.</summary>
    public static IReadOnlyList<StatedGap> ReadAll(JsonField list) =>
    [
        .. list.Items(Form).Select(Read).OfType<StatedGap>()
            .OrderBy(gap => gap.Stretch.StartSeconds)
            .ThenBy(gap => gap.Stretch.DurationSeconds)
            .ThenBy(gap => string.Join(',', gap.Channels ?? []), StringComparer.Ordinal),
    ];

    private static StatedGap? Read(JsonField field)
    {
        var channels = field["channels"].Names()?.Distinct().Order(StringComparer.Ordinal).ToArray();
        return CandidateReader.Window(field) is { } stretch ? new(stretch, channels) : null;
    }
}
