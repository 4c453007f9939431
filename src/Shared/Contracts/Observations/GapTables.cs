using Wavemend.Contracts.Candidates;

namespace Wavemend.Contracts.Observations;

/// <summary>The table by which a sender declares that stretches of a growing series will never come.</summary>
internal static class GapTables
{
    private const string Start = "gap_start_s";
    private const string Duration = "gap_duration_s";

    public static bool Is(DataTable table) => table.Columns.Any(column => column.Name is Start or Duration);

    public static DataTable Write(IReadOnlyList<TimeWindow> gaps) =>
        new([new(Start, [.. gaps.Select(gap => gap.StartSeconds)]), new(Duration, [.. gaps.Select(gap => gap.DurationSeconds)])]);

    /// <exception cref="InvalidInputException">The table is at fault.</exception>
    public static List<TimeWindow> Read(DataTable table)
    {
        if (table.Columns.OrderBy(column => column.Name, StringComparer.Ordinal).ToList()
                is not [{ Name: Duration } durations, { Name: Start } starts] || table.Rows is 0 or > Limits.BatchRows)
        {
            throw new InvalidInputException(
                "columns", "this is no table of gaps", $"Give {Start} and {Duration} alone, in 1 to {Limits.BatchRows} rows.");
        }

        List<TimeWindow> gaps = [.. starts.Values.Zip(durations.Values, (start, duration) => new TimeWindow(start, duration))];
        var bad = gaps.FindIndex(gap => !(double.IsFinite(gap.EndSeconds) && gap.DurationSeconds > 0));
        return bad < 0
            ? gaps
            : throw new InvalidInputException(
                Duration, $"row {bad + 1} is no stretch of time", "Give a finite start, and a duration above 0 s.");
    }
}
