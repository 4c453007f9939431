using Wavemend.Contracts.Candidates;
using Wavemend.Contracts.Observations;

namespace Wavemend.Observations;

/// <summary>Finds a window in a column of times, and the exact step of its samples.</summary>
internal static class TimeAxis
{
    private const string Name = DataLayout.Time;

    /// <summary>The share of a step that rounding may take up. Times that differ by less are the same time.</summary>
    public const double Slack = 0.01;

    private const int GapsNamed = 5;

    /// <summary>A step that is no round number must be known this well: see <see cref="FrequencyAxis"/>.</summary>
    private const double ExactWidth = 1e-9;

    /// <summary>
    /// Clocks tick at round rates, so one is believed sooner than a round duration. A second of GPS times needs this much.
    /// </summary>
    private const double RareChance = 0.05;

    /// <summary>The rows of a window, which the rising times must cover.</summary>
    public static Range Rows(double[] times, TimeWindow window)
    {
        var step = times.Length > 1 ? Axis.TypicalStep(times) : 0;
        var (first, end) = (FirstFrom(times, window.StartSeconds - Slack * step), FirstFrom(times, window.EndSeconds - Slack * step));
        if (end > first && times[first] < window.StartSeconds + (1 - Slack) * step
            && times[end - 1] >= window.EndSeconds - (1 + Slack) * step)
        {
            return first..end;
        }

        var covered = end > first ? $"its samples run only from {times[first]} to {times[end - 1]} s" : "it holds no sample";
        throw new InvalidInputException(
            "window",
            $"it runs from {window.StartSeconds} to {window.EndSeconds} s, but {covered}",
            $"Choose a window without gaps on the data's own clock, which runs from {times[0]} to {times[^1] + step} s.");
    }

    /// <summary>The step of rising times. Of the steps that agree with them, it takes the roundest step or sampling rate.</summary>
    public static double Step(double[] times)
    {
        CheckNoGaps([.. Axis.RowsAfterGaps(times).Select(row => (times[row - 1], times[row]))], Name);
        var most = Slack * Axis.TypicalStep(times);
        foreach (var error in PossibleErrors(times).Where(error => error <= most))
        {
            if (Steps(times, 2 * error) is var (low, high))
            {
                var (step, rate) = (Rounding.Simplest(low, high), Rounding.Simplest(1 / high, 1 / low));
                return Math.Min(step.Chance, rate.Chance) >= RareChance && high - low > ExactWidth * high
                    ? throw new InvalidInputException(
                        Name,
                        $"it has too few digits to fix the step, which lies between {low} and {high} s",
                        "Write the column with 17 digits.")
                    : step.Chance <= rate.Chance ? step.Value : 1 / rate.Value;
            }
        }

        var row = Axis.LeastEvenRow(times);
        throw new InvalidInputException(
            Name, $"the steps are uneven, most of all at {times[row]} s", "Give evenly spaced samples, with times written to 17 digits.");
    }

    /// <summary>Refuses gaps, each given by the times at which it begins and ends.</summary>
    public static void CheckNoGaps(IReadOnlyList<(double From, double To)> gaps, string field, string kind = "samples are missing")
    {
        if (gaps.Count > 0)
        {
            var named = string.Join(", ", gaps.Take(GapsNamed).Select(gap => $"from {gap.From} to {gap.To} s"));
            var more = gaps.Count > GapsNamed ? $" and in {gaps.Count - GapsNamed} more places" : "";
            throw new InvalidInputException(
                field,
                $"the data have a gap: {kind} {named}{more}",
                "Choose a window without gaps, with --start and --duration.");
        }
    }

    /// <summary>From the least to the most that a time may be off by.</summary>
    private static IEnumerable<double> PossibleErrors(double[] times)
    {
        var largest = Math.Max(Math.Abs(times[0]), Math.Abs(times[^1]));
        foreach (var error in Rounding.OfArithmetic)
        {
            yield return error * largest;
        }

        yield return Rounding.OfPrinting(times)(largest);
    }

    private static (double Low, double High)? Steps(double[] times, double error)
    {
        var (low, high) = (0.0, double.MaxValue);
        for (var i = 1; i < times.Length && low <= high; i++)
        {
            var elapsed = times[i] - times[0];
            (low, high) = (Math.Max(low, (elapsed - error) / i), Math.Min(high, (elapsed + error) / i));
        }

        return low <= high ? (low, high) : null;
    }

    private static int FirstFrom(double[] times, double time)
    {
        var row = Array.BinarySearch(times, time);
        return row >= 0 ? row : ~row;
    }
}
