using Wavemend.Contracts.Observations;
using Wavemend.Faults;

namespace Wavemend.Observations;

/// <summary>Checks the values of a spectrum's rows that will be analysed. What lies outside the band does not matter.</summary>
internal static class ColumnChecks
{
    public static void Check(DataLayout layout, Range rows)
    {
        var (first, count) = rows.GetOffsetAndLength(layout.Axis.Length);
        var faults = new List<InputFault>();
        foreach (var channel in layout.ChannelColumns)
        {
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
}
