using System.Numerics;
using Wavemend.Contracts.Candidates;
using Wavemend.Contracts.Observations;
using Wavemend.Waveforms.Signals;

namespace Wavemend.Observations;

/// <summary>Takes a known signal out of the channels and rows of a table that a candidate picks.</summary>
internal static class Subtraction
{
    /// <param name="signal">Makes its spectrum. The layout has no taper, since the data are tapered later.</param>
    public static DataTable Of(DataTable table, Candidate candidate, Func<SignalLayout, Complex[]> signal)
    {
        var part = Selection.Of(table, candidate);
        var sampling = part.Sampling is null ? null : part.Sampling with { TaperFraction = 0 };
        var spectrum = new Spectrum(part.Grid, part.Layout.Channels, signal(new(part.Grid, part.Layout.Channels, sampling)));
        var (first, count) = part.Rows.GetOffsetAndLength(table.Rows);
        var changed = new Dictionary<string, double[]>();
        void Change(DataColumn column, Func<int, double, double> change)
        {
            var values = changed[column.Name] = [.. column.Values];
            for (var row = first; row < first + count; row++)
            {
                values[row] = change(row, values[row]);
            }
        }

        foreach (var (c, channel) in part.Layout.ChannelColumns.Index())
        {
            var bins = spectrum.Channel(c).ToArray();
            if (sampling is null)
            {
                Change(channel.Real, (row, value) => value - bins[row - first].Real);
                Change(channel.Imaginary!, (row, value) => value - bins[row - first].Imaginary);
                continue;
            }

            // Zeros stay as they are, since a run of them is a gap.
            var samples = TimeSeriesTransform.ToSamples(bins, part.Grid, sampling.SampleCount(part.Grid));
            int SampleOf(int row) => (int)Math.Round((part.Layout.Axis[row] - sampling.EpochSeconds) / sampling.StepSeconds);
            Change(channel.Real, (row, value) => value == 0 ? 0 : value - samples[SampleOf(row)]);
        }

        return table with
        {
            Columns = [.. table.Columns.Select(column => column with { Values = changed.GetValueOrDefault(column.Name, column.Values) })],
        };
    }
}
