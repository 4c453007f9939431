using System.Numerics;
using Wavemend.Contracts.Candidates;
using Wavemend.Waveforms.Noise;
using Wavemend.Waveforms.Signals;

namespace Wavemend.Contracts.Observations;

/// <summary>The data as one candidate analyses them: its window, band and channels, as a spectrum with its noise.</summary>
/// <param name="NoiseDensities">One-sided, in 1/Hz, laid out as <see cref="Spectrum.Values"/>.</param>
/// <param name="Sampling">Null if the data came as a spectrum.</param>
/// <param name="Observable">What the data and the noise curve say that they measure.</param>
/// <param name="NoiseSource">Where the densities came from, in words.</param>
internal sealed record Observation(Spectrum Data, double[] NoiseDensities, TimeSampling? Sampling, string? Observable, string NoiseSource)
{
    /// <summary>Checks what can be checked in one segment, before the others have come.</summary>
    public static DataLayout CheckPiece(DataTable piece)
    {
        var layout = DataLayout.Of(piece);
        Axis.CheckRising(layout.IsTimeSeries ? DataLayout.Time : DataLayout.Frequency, layout.Axis);
        ColumnChecks.Check(layout, !layout.IsTimeSeries && layout.Axis[0] == 0 ? 1.. : ..);
        return layout;
    }

    /// <exception cref="Waveforms.Input.InvalidInputException">The table is at fault, or does not suit the candidate.</exception>
    public static Observation From(DataTable table, Candidate candidate)
    {
        var layout = DataLayout.Of(table);
        var (grid, sampling, rows) = Selection.Of(layout, candidate);
        ColumnChecks.Check(layout, rows);
        var data = new Spectrum(grid, layout.Channels, new Complex[layout.Channels.Count * grid.Bins]);
        foreach (var (c, channel) in layout.ChannelColumns.Index())
        {
            if (sampling is null)
            {
                var (bins, first) = (data.Values.AsMemory(c * grid.Bins), rows.Start.Value);
                for (var k = 0; k < grid.Bins; k++)
                {
                    bins.Span[k] = new(channel.Real.Values[first + k], channel.Imaginary!.Values[first + k]);
                }
            }
            else
            {
                TimeSeriesTransform.ToSpectrum(channel.Real.Values.AsSpan(rows), sampling, grid, data.Channel(c));
            }
        }

        if (layout.HasDensities)
        {
            return new(data, [.. layout.ChannelColumns.SelectMany(channel => channel.Density!.Values[rows])], null, table.Observable, "the data's own columns");
        }

        var name = (candidate.Noise as NamedNoise)?.Name ?? NoiseCurves.Default;
        var curve = NoiseCurves.Named(name, grid.DurationSeconds);
        return new(data, [.. Enumerable.Range(0, data.Values.Length).Select(i => curve(grid.FrequencyHz(i % grid.Bins)))], sampling, table.Observable, name);
    }
}
