using System.Globalization;
using Wavemend.Contracts.Candidates;
using Wavemend.Contracts.Observations;
using Wavemend.Observations;

namespace Wavemend.Ingest.Observations;

/// <summary>The times of one segment of a growing series. They are its name in the store, so a listing tells what has come.</summary>
/// <param name="First">The time of the first sample, in seconds; <paramref name="Last"/> is that of the last.</param>
internal sealed record Stretch(double First, double Last, double Step)
{
    /// <summary>Times that differ by less than this are the same time.</summary>
    public double Slack => TimeAxis.Slack * Step;

    /// <summary>The bits of the three numbers, in hexadecimal.</summary>
    public string Name => string.Join('-', new[] { First, Last, Step }.Select(time => $"{BitConverter.DoubleToUInt64Bits(time):x16}"));

    public static Stretch Of(DataTable table)
    {
        var times = DataLayout.Of(table).Axis;
        return new(times[0], times[^1], Axis.TypicalStep(times));
    }

    /// <summary>The reverse of <see cref="Name"/>. Null for any other name.</summary>
    public static Stretch? Named(string name) => Array.ConvertAll(name.Split('-'), Time) is [{ } first, { } last, { } step]
        ? new(first, last, step)
        : null;

    public bool Overlaps(Stretch other) => First <= other.Last + Slack && other.First <= Last + Slack;

    public bool Reaches(TimeWindow window) => Last >= window.StartSeconds - Slack && First < window.EndSeconds - Slack;

    /// <summary>The rows of a table that lie within this stretch.</summary>
    public DataTable Cut(DataTable table)
    {
        var times = DataLayout.Of(table).Axis;
        var first = times.Count(time => time < First - Slack);
        return table.Slice(first, times.Count(time => time <= Last + Slack) - first);
    }

    private static double? Time(string digits) =>
        ulong.TryParse(digits, NumberStyles.AllowHexSpecifier, CultureInfo.InvariantCulture, out var bits)
            ? BitConverter.UInt64BitsToDouble(bits)
            : null;
}
