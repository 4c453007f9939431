using System.Numerics.Tensors;
using Wavemend.Contracts.Observations;
using Wavemend.Faults;

namespace Wavemend.Observations;

/// <summary>Checks the values of the rows that will be analysed. What lies outside the window or the band does not matter.</summary>
internal static class ColumnChecks
{
    /// <summary>Noise that was recorded with even a few bits never gives this many zeros in a row.</summary>
    private const int FewestZeros = 16;

    /// <summary>Below this share of the largest sample, zeros are those of a noise-free signal that fades, or of a null channel.</summary>
    private const double FadedShare = 1e-5;

    public static void Check(DataLayout layout, Range rows)
    {
        var (first, count) = rows.GetOffsetAndLength(layout.Axis.Length);
        var faults = new List<InputFault>();
        var faded = FadedShare * layout.ChannelColumns.Max(channel => Largest(channel.Real.Values.AsSpan(rows)));
        foreach (var channel in layout.ChannelColumns)
        {
            if (layout.IsTimeSeries)
            {
                var samples = new ArraySegment<double>(channel.Real.Values, first, count);
                RefuseGaps(Runs(samples, value => !double.IsFinite(value)), channel.Real.Name, "samples are NaN, infinite or flagged");
                RefuseGaps(ZeroFilled(samples, faded), channel.Real.Name, "samples are exactly 0");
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

        void RefuseGaps(IEnumerable<(int Start, int End)> runs, string field, string kind) =>
            TimeAxis.CheckNoGaps([.. runs.Select(run => (layout.Axis[first + run.Start], layout.Axis[first + run.End - 1]))], field, kind);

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

    /// <summary>
    /// Gaps that were filled with zeros. The templates have no such gap, so the signal would come out too faint. Zeros at either end
    /// pass, because a noise-free signal may begin late or end early.
    /// </summary>
    private static IEnumerable<(int Start, int End)> ZeroFilled(ArraySegment<double> samples, double faded) =>
        Runs(samples, value => value == 0).Where(run => run.End - run.Start >= FewestZeros
            && run.Start >= FewestZeros && run.End + FewestZeros <= samples.Count
            && Largest(samples.Slice(run.Start - FewestZeros, FewestZeros)) > faded
            && Largest(samples.Slice(run.End, FewestZeros)) > faded);

    private static double Largest(ReadOnlySpan<double> values) => Math.Abs(TensorPrimitives.MaxMagnitude(values));

    /// <summary>Each longest run of samples that meet a condition, with its end excluded.</summary>
    private static IEnumerable<(int Start, int End)> Runs(ArraySegment<double> samples, Func<double, bool> condition)
    {
        for (var row = 0; row < samples.Count; row++)
        {
            var start = row;
            while (row < samples.Count && condition(samples[row]))
            {
                row++;
            }

            if (row > start)
            {
                yield return (start, row);
            }
        }
    }
}
