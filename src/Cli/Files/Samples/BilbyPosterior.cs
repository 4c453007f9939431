using System.Text.Json;
using System.Text.RegularExpressions;

namespace Wavemend.Cli.Files.Samples;

/// <summary>Reads the posterior of a bilby result in JSON.</summary>
internal static partial class BilbyPosterior
{
    public const string Key = "posterior", EvidenceKey = "log_bayes_factor";

    /// <summary>The text is held whole. A result with a hundred columns and 100,000 samples has 300 MB.</summary>
    private const int MostBytes = 1 << 29;

    /// <summary>Whether the file starts as a JSON object does.</summary>
    public static bool Begins(Stream stream)
    {
        using var text = Decoded(stream);
        var start = new char[64];
        return start.AsSpan(0, text.ReadBlock(start)).TrimStart() is ['{', ..];
    }

    public static (IReadOnlyList<FileColumn> Columns, double? LogBayesFactor) Read(Stream stream, Func<string, bool> isWanted)
    {
        if (stream.Length > MostBytes)
        {
            throw FileFault.Because($"it has {stream.Length} bytes, and the limit is {MostBytes}", "Save the posterior as HDF5 or CSV.");
        }

        try
        {
            using var text = Decoded(stream);
            using var file = JsonDocument.Parse(NotFinite().Replace(text.ReadToEnd(), "null"));
            var columns = file.RootElement.GetProperty(Key).GetProperty("content").EnumerateObject().Where(column => isWanted(column.Name));
            return (
                [.. columns.Select(column => new FileColumn(column.Name, [.. column.Value.EnumerateArray().Select(Number)]))],
                file.RootElement.TryGetProperty(EvidenceKey, out var evidence) && evidence.ValueKind == JsonValueKind.Number
                    && double.IsFinite(evidence.GetDouble()) ? evidence.GetDouble() : null);
        }
        catch (JsonException fault)
        {
            throw FileFault.Because($"the JSON is not valid at line {fault.LineNumber + 1}", "Check that it was written completely.");
        }
        catch (Exception fault) when (fault is KeyNotFoundException or InvalidOperationException)
        {
            throw FileFault.Because(
                "it is JSON, but has no lists of numbers under posterior.content", "Give a bilby result, or a table of samples.");
        }
    }

    private static double Number(JsonElement value) => value.ValueKind == JsonValueKind.Null ? double.NaN : value.GetDouble();

    private static StreamReader Decoded(Stream stream)
    {
        stream.Position = 0;
        return new(stream, leaveOpen: true);
    }

    /// <summary>Python writes these words, which JSON does not have.</summary>
    [GeneratedRegex(@"-?\bInfinity\b|\bNaN\b")]
    private static partial Regex NotFinite();
}
