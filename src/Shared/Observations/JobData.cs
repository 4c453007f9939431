using System.Numerics;
using Wavemend.Contracts.Arrow;
using Wavemend.Contracts.Records;
using Wavemend.Waveforms.Signals;

namespace Wavemend.Observations;

/// <summary>The spectrum and noise of one job. Ingest assembles them once, so that no later step reads segments.</summary>
internal static class JobData
{
    private static readonly RecordFormat<Header> Stored = new("job-data", 1);

    public static ArrowDocument Write(Observation observation)
    {
        var ((grid, channels, values), densities, sampling, observable, noiseSource) = observation;
        return Stored.Write(new(grid.DurationSeconds, grid.FirstBin, channels, sampling, observable, noiseSource),
        [
            ArrowColumn.Numbers("re", Array.ConvertAll(values, value => value.Real)),
            ArrowColumn.Numbers("im", Array.ConvertAll(values, value => value.Imaginary)),
            ArrowColumn.Numbers("psd", densities),
        ]);
    }

    public static Observation Read(ReadOnlyMemory<byte> bytes)
    {
        var table = ArrowTable.Read(bytes, Stored.Format);
        var (duration, firstBin, channels, sampling, observable, noiseSource) = Stored.Read(table);
        var grid = new FrequencyGrid(duration, firstBin, table.Rows / Math.Max(1, channels.Count));
        var spectrum = new Spectrum(grid, channels, [.. table.Numbers("re").Zip(table.Numbers("im"), (re, im) => new Complex(re, im))]);
        return new(spectrum, table.Numbers("psd"), sampling, observable, noiseSource);
    }

    private sealed record Header(
        double DurationSeconds, int FirstBin, IReadOnlyList<string> Channels,
        TimeSampling? Sampling, string? Observable, string NoiseSource);
}
