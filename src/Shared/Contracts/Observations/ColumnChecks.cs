using Wavemend.Waveforms.Input;

namespace Wavemend.Contracts.Observations;

/// <summary>Checks the values of the rows that will be analysed. What lies outside the window or the band does not matter.</summary>
internal static class ColumnChecks
{
    public static void Check(DataLayout layout, Range rows)
    {
        var (first, count) = rows.GetOffsetAndLength(layout.Axis.Length);
        var faults = new List<InputFault>();
        foreach (var channel in layout.ChannelColumns)
        {
            if (layout.IsTimeSeries)
            {
                TimeAxis.CheckNoGaps(
                    Holes(layout.Axis, channel.Real.Values, first, count), channel.Real.Name, "samples are NaN, infinite or flagged");
                continue;
            }

            Find(channel.Real, double.IsFinite, "finite", "Give finite values, or a band that leaves these rows out.");
            Find(channel.Imaginary, double.IsFinite, "finite", "Give finite values, or a band that leaves these rows out.");
            Find(
                channel.Density,
                value => value > 0 && double.IsNormal(value),
                "positive and finite",
                "Give the one-sided density in 1/Hz, in double precision.");
        }

        InvalidInputException.ThrowIfAny([.. faults.DistinctBy(fault => fault.Field)]);

        void Find(DataColumn? column, Func<double, bool> isGood, string quality, string fix)
        {
            var bad = Enumerable.Range(first, column is null ? 0 : count).Where(row => !isGood(column!.Values[row]));
            if (bad.FirstOrDefault(-1) is var row and >= 0)
            {
                var others = bad.Count() - 1;
                var cause = $"{column!.Values[row]} in row {row + 1} ({layout.Axis[row]} Hz) is not {quality}";
                faults.Add(new(column.Name, others == 0 ? cause : $"{cause}, nor are {others} more", fix));
            }
        }
    }

    /// <summary>The times of the first and the last sample of each run that is not finite.</summary>
    private static List<(double From, double To)> Holes(double[] times, double[] samples, int first, int count)
    {
        var holes = new List<(double From, double To)>();
        for (var row = first; row < first + count; row++)
        {
            if (double.IsFinite(samples[row]))
            {
                continue;
            }

            if (row == first || double.IsFinite(samples[row - 1]))
            {
                holes.Add((times[row], times[row]));
            }

            holes[^1] = (holes[^1].From, times[row]);
        }

        return holes;
    }
}
