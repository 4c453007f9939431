using System.Numerics;
using System.Runtime.InteropServices;
using Wavemend.Contracts.Arrow;
using Wavemend.Contracts.Iterations;
using Wavemend.Contracts.Records;
using Wavemend.Inference.Jobs;
using Wavemend.Waveforms.Noise;
using Wavemend.Waveforms.Noise.Series;
using Wavemend.Waveforms.Signals;

namespace Wavemend.Observations;

/// <summary>The data and noise of one job. Ingest assembles them once, so that no later step reads segments.</summary>
/// <remarks>
/// Version 1 is a spectrum with independent bins, and is still written for those. Version 2 adds what a time series needs for its exact
/// likelihood. Its whitened data belong to one layout of <see cref="SeriesWhitening"/>: a change to that is a new version.
/// </remarks>
internal static class JobData
{
    private static readonly RecordFormat<Header> Plain = new("job-data", 1);
    private static readonly RecordFormat<Header> Extended = new("job-data", 2);

    public static ArrowDocument Write(Observation observation)
    {
        var ((grid, channels, values), densities, sampling, observable, noiseSource) = observation;
        var header = new Header(grid.DurationSeconds, grid.FirstBin, channels, sampling, observable, noiseSource);
        if (observation is { Series: null, DensityError: null })
        {
            return Plain.Write(header,
            [
                ArrowColumn.Numbers("re", Array.ConvertAll(values, value => value.Real)),
                ArrowColumn.Numbers("im", Array.ConvertAll(values, value => value.Imaginary)),
                ArrowColumn.Numbers("psd", densities),
            ]);
        }

        var arrays = new NamedArrays()
            .Add("spectrum", MemoryMarshal.Cast<Complex, double>(values).ToArray())
            .Add("psd", densities)
            .Add("density_error", observation.DensityError is { } error ? [error] : Array.Empty<double>());
        if (observation.Series is { } series)
        {
            arrays.Add("whitened", series.Whitened).Add("ends", (int)series.Noise.Ends);
            foreach (var (c, channel) in series.Noise.Channels.Index())
            {
                arrays.Add($"channel_{c}", Write(channel));
            }
        }

        return ArrayTables.Write(Extended.Format, Extended.Metadata(header), arrays);
    }

    public static Observation Read(ReadOnlyMemory<byte> bytes)
    {
        var table = ArrowTable.Read(bytes, Extended.Format);
        var header = Extended.Read(table);
        if (table.MetadataInteger(ArrowFormat.VersionKey) == Plain.Format.Version)
        {
            return Of(header, [.. table.Numbers("re").Zip(table.Numbers("im"), (re, im) => new Complex(re, im))], table.Numbers("psd"));
        }

        try
        {
            return Read(header, ArrayTables.Read(table));
        }
        catch (Exception fault) when (fault is JobFailedException or IndexOutOfRangeException or ArgumentOutOfRangeException)
        {
            throw new InvalidInputException("values", "an array of the job's data is missing", "Restore the object from a backup.");
        }
    }

    private static Observation Read(Header header, NamedArrays arrays)
    {
        var plain = Of(header, MemoryMarshal.Cast<double, Complex>(arrays.Row("spectrum")).ToArray(), arrays.Row("psd")) with
        {
            DensityError = arrays.Row("density_error") is [var error] ? error : null,
        };
        if (!arrays.Has("whitened") || header.Sampling is not { } sampling)
        {
            return plain;
        }

        var channels = header.Channels.Select((_, c) => ReadChannel(arrays.Part($"channel_{c}")));
        var noise = new SeriesNoise(sampling.SampleCount(plain.Data.Grid), sampling.StepSeconds, [.. channels])
        {
            Ends = (TemplateEnds)arrays.Number("ends"),
            DensityError = plain.DensityError,
        };
        return plain with { Series = new(noise, arrays.Row("whitened"), plain.Layout) };
    }

    private static Observation Of(Header header, Complex[] values, double[] densities)
    {
        var grid = new FrequencyGrid(header.DurationSeconds, header.FirstBin, values.Length / Math.Max(1, header.Channels.Count));
        return new(new(grid, header.Channels, values), densities, header.Sampling, header.Observable, header.NoiseSource);
    }

    private static NamedArrays Write(ChannelNoise channel) => new NamedArrays()
        .Add("gaps", channel.Gaps.SelectMany(gap => new double[] { gap.Start, gap.End }).ToArray())
        .Add("time_s", channel.Density.TimesSeconds)
        .Add("frequency_hz", channel.Density.FrequenciesHz)
        .Add("psd", channel.Density.Densities)
        .Add("scatter", channel.Density.Scatter);

    private static ChannelNoise ReadChannel(NamedArrays arrays) => new(
        new NoiseSurface(arrays.Row("time_s"), arrays.Row("frequency_hz"), [.. arrays.Rows("psd")]) { Scatter = arrays.Number("scatter") },
        [.. arrays.Row("gaps").Chunk(2).Select(gap => new SampleRange((int)gap[0], (int)gap[^1]))]);

    private sealed record Header(
        double DurationSeconds, int FirstBin, IReadOnlyList<string> Channels,
        TimeSampling? Sampling, string? Observable, string NoiseSource);
}
