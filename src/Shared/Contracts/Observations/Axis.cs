namespace Wavemend.Contracts.Observations;

/// <summary>What the columns <c>time_s</c> and <c>frequency_hz</c> have in common: they rise in even steps.</summary>
internal static class Axis
{
    /// <summary>Times and frequencies stay below this, and steps above its inverse, so that no product of them overflows.</summary>
    private const double Reach = 1e30;

    /// <summary>The median of this many steps is not moved by gaps.</summary>
    private const int Probes = 1001;

    /// <summary>Refuses values that are not finite, or do not rise.</summary>
    public static void CheckRising(string name, double[] values)
    {
        for (var i = 0; i < values.Length; i++)
        {
            if (!(Math.Abs(values[i]) < Reach))
            {
                throw new InvalidInputException(name, $"row {i + 1} is {values[i]}", "Give every row a finite value in seconds or Hz.");
            }

            if (i > 0 && !(values[i] - values[i - 1] > 1 / Reach))
            {
                var fix = values[i] == values[i - 1]
                    ? "Remove repeated rows, or write the column with 17 digits."
                    : "Sort the rows from low to high.";
                throw new InvalidInputException(
                    name, $"row {i + 1} has {values[i]} after {values[i - 1]}, so the column does not rise", fix);
            }
        }
    }

    /// <summary>The median step of at least two rising values.</summary>
    public static double TypicalStep(double[] values)
    {
        var stride = Math.Max(1, (values.Length - 1) / Probes);
        var steps = Enumerable.Range(0, (values.Length - 1) / stride).Select(i => values[i * stride + 1] - values[i * stride])
            .Order().ToList();
        return steps[(steps.Count - 1) / 2];
    }

    /// <summary>The rows that come after a step of well over the typical one.</summary>
    public static IEnumerable<int> RowsAfterGaps(double[] values)
    {
        var longest = 1.5 * TypicalStep(values);
        return Enumerable.Range(1, values.Length - 1).Where(i => values[i] - values[i - 1] > longest);
    }

    /// <summary>The row that lies farthest from halfway between its neighbours.</summary>
    public static int LeastEvenRow(double[] values) => Enumerable.Range(1, values.Length - 2).DefaultIfEmpty(0)
        .MaxBy(i => i == 0 ? 0 : Math.Abs(values[i + 1] - 2 * values[i] + values[i - 1]));
}
