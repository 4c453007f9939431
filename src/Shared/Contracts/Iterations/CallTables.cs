using System.Globalization;
using System.Numerics;
using System.Text.Json;
using Wavemend.Contracts.Arrow;
using Wavemend.Inference.Jobs;

namespace Wavemend.Contracts.Iterations;

/// <summary>What a job keeps under the number of one of its accurate calls.</summary>
/// <param name="Call">It has a spectrum only if the first release stored it.</param>
/// <param name="SpectrumKey">Where the spectrum is, which all jobs share. Null if the call failed or holds its own.</param>
internal sealed record CallRecord(AccurateCall Call, string? SpectrumKey = null);

/// <summary>The accurate model's answer at one point, for any job that asks.</summary>
/// <param name="Point">The values of the free parameters.</param>
internal sealed record SharedSpectrum(double[] Point, Complex[] Values);

/// <summary>The stored form of accurate calls.</summary>
internal static class CallTables
{
    /// <summary>Version 2 names its spectrum's key. A failed call has no spectrum, and is still written in version 1.</summary>
    public static readonly ArrowFormat RecordFormat = new("accurate-call", 2);

    public static readonly ArrowFormat SpectrumFormat = new("accurate-spectrum", 1);

    public static ArrowDocument Write(CallRecord record)
    {
        var (call, key) = record;
        var metadata = new Dictionary<string, string>
        {
            ["number"] = call.Number.ToString(CultureInfo.InvariantCulture),
            ["point"] = JsonSerializer.Serialize(call.Point),
        };
        if (key is not null)
        {
            metadata["key"] = key;
            return new(RecordFormat, metadata);
        }

        if (call.Failure is not null)
        {
            metadata["failure"] = call.Failure;
        }

        return new(RecordFormat with { Version = 1 }, metadata, ArrowColumn.Interleaved("spectrum", call.Spectrum));
    }

    public static CallRecord ReadRecord(ReadOnlyMemory<byte> bytes)
    {
        var table = ArrowTable.Read(bytes, RecordFormat);
        var (key, failure) = (table.Metadata.GetValueOrDefault("key"), table.Metadata.GetValueOrDefault("failure"));
        var spectrum = key is null && failure is null ? table.Interleaved("spectrum") : null;
        return new(new(table.MetadataInteger("number"), PointOf(table), spectrum, failure), key);
    }

    public static ArrowDocument Write(SharedSpectrum spectrum) => new(
        SpectrumFormat,
        new Dictionary<string, string> { ["point"] = JsonSerializer.Serialize(spectrum.Point) },
        ArrowColumn.Interleaved("spectrum", spectrum.Values));

    public static SharedSpectrum ReadSpectrum(ReadOnlyMemory<byte> bytes)
    {
        var table = ArrowTable.Read(bytes, SpectrumFormat);
        return new(PointOf(table), table.Interleaved("spectrum"));
    }

    private static double[] PointOf(ArrowTable call)
    {
        try
        {
            return JsonSerializer.Deserialize<double[]>(call.MetadataText("point")) is { } point && Array.TrueForAll(point, double.IsFinite)
                ? point
                : throw new JsonException();
        }
        catch (JsonException)
        {
            throw new InvalidInputException("point", "it is not a JSON list of numbers", "Run the job again.");
        }
    }
}
