using Wavemend.Contracts.Candidates;
using Wavemend.Contracts.Observations;

namespace Wavemend.Observations;

/// <summary>Finds a window in a column of times, and the exact step of its samples.</summary>
internal static class TimeAxis
{
    private const string Name = DataLayout.Time;

    /// <summary>The share of a step that rounding may take up. Times that differ by less are the same time.</summary>
    public const double Slack = 0.01;

    /// <summary>A step that is no round number must be known this well: see <see cref="FrequencyAxis"/>.</summary>
    private const double ExactWidth = 1e-9;

    /// <summary>
    /// Clocks tick at round rates, so one is believed sooner than a round duration. A second of GPS times needs this much.
    /// </summary>
    private const double RareChance = 0.05;

    /// <summary>The rows of a window, which must lie within the rising times. Rows may be missing from it.</summary>
    public static Range Rows(double[] times, TimeWindow window)
    {
        var step = times.Length > 1 ? Axis.TypicalStep(times) : 0;
        var (first, end) = (FirstFrom(times, window.StartSeconds - Slack * step), FirstFrom(times, window.EndSeconds - Slack * step));
        var isCovered = times[0] < window.StartSeconds + (1 - Slack) * step && times[^1] >= window.EndSeconds - (1 + Slack) * step;
        if (end > first && isCovered)
        {
            return first..end;
        }

        var covered = end > first ? $"its samples run only from {times[first]} to {times[end - 1]} s"
            : isCovered ? "it is all gap"
            : "it holds no sample";
        throw new InvalidInputException(
            "window",
            $"it runs from {window.StartSeconds} to {window.EndSeconds} s, but {covered}",
            $"Choose a window that holds data, on the data's own clock. What was read runs from {times[0]} to {times[^1] + step} s.");
    }

    /// <summary>
    /// The step of rising times, among which rows may be missing. Of the steps that agree with them, it takes the roundest step or
    /// sampling rate.
    /// </summary>
    public static double Step(double[] times)
    {
        var counts = StepsFromFirst(times);
        var most = Slack * Axis.TypicalStep(times);
        foreach (var error in PossibleErrors(times).Where(error => error <= most))
        {
            if (Steps(times, counts, 2 * error) is var (low, high))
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

        var typical = Axis.TypicalStep(times);
        var row = Enumerable.Range(1, times.Length - 1)
            .MaxBy(i => Math.Abs(times[i] - times[i - 1] - (counts[i] - counts[i - 1]) * typical));
        throw new InvalidInputException(
            Name,
            $"the steps are uneven, most of all at {times[row]} s",
            "Give evenly spaced samples, with times written to 17 digits. A gap must last a whole number of steps.");
    }

    /// <summary>How many steps each row lies from the first. The rows that follow no gap tell the step well enough to count them.</summary>
    private static double[] StepsFromFirst(double[] times)
    {
        var longest = 1.5 * Axis.TypicalStep(times);
        var step = times.Zip(times.Skip(1), (before, after) => after - before).Where(difference => difference <= longest).Average();
        var counts = new double[times.Length];
        for (var i = 1; i < times.Length; i++)
        {
            counts[i] = counts[i - 1] + Math.Max(1, Math.Round((times[i] - times[i - 1]) / step));
        }

        return counts;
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

    private static (double Low, double High)? Steps(double[] times, double[] counts, double error)
    {
        var (low, high) = (0.0, double.MaxValue);
        for (var i = 1; i < times.Length && low <= high; i++)
        {
            var elapsed = times[i] - times[0];
            (low, high) = (Math.Max(low, (elapsed - error) / counts[i]), Math.Min(high, (elapsed + error) / counts[i]));
        }

        return low <= high ? (low, high) : null;
    }

    private static int FirstFrom(double[] times, double time)
    {
        var row = Array.BinarySearch(times, time);
        return row >= 0 ? row : ~row;
    }
}
