using System.Text.Json;
using System.Text.Json.Serialization;
using Wavemend.Cli.Files;
using Wavemend.Cli.Results;

namespace Wavemend.Cli.Calibration;

/// <summary>The <c>--out</c> of a calibration: what it is a study of, a record of each finished source, and the summary.</summary>
internal sealed class StudyFolder
{
    /// <summary>Of every file in the folder.</summary>
    public const int FormatVersion = 1;

    private const string Fix = "Give another --out, or delete this one to start again.";

    private static readonly JsonSerializerOptions Json = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower,
        Converters = { new JsonStringEnumConverter(JsonNamingPolicy.SnakeCaseLower) },
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true,
        WriteIndented = true,
    };

    private readonly string root;

    /// <param name="identity">Everything that the sources depend on.</param>
    /// <exception cref="InvalidInputException">The folder holds another study.</exception>
    public StudyFolder(string root, string identity)
    {
        this.root = root;
        OutputFile.MakeFolder(Path.Combine(root, "sources"));
        var mine = new Owner(FormatVersion, identity);
        if (Keep("study.json", () => mine) != mine)
        {
            throw new InvalidInputException(
                $"--out {root}", "it belongs to a study with another candidate, other flags or other model versions", Fix);
        }
    }

    public static string ToJson<T>(T value) => JsonSerializer.Serialize(value, Json);

    /// <summary>The record of a source, from an earlier run or else from <paramref name="analyse"/>.</summary>
    /// <param name="analyse">Gets a folder for its accurate calls, which is kept until the record is written.</param>
    public SourceRecord Source(int number, Func<string, SourceRecord> analyse)
    {
        var work = Path.Combine(root, "sources", $"{number}");
        var record = Keep(Path.Combine("sources", $"{number}.json"), () => analyse(work));
        if (Directory.Exists(work))
        {
            Directory.Delete(work, recursive: true);
        }

        return record;
    }

    public void WriteSummary(CalibrationSummary summary, byte[]? plot)
    {
        ResultFolder.Replace(Path.Combine(root, "pp.png"), plot);
        ResultFolder.Replace(Path.Combine(root, "calibration.json"), JsonSerializer.SerializeToUtf8Bytes(summary, Json));
    }

    private T Keep<T>(string name, Func<T> make)
    {
        var path = Path.Combine(root, name);
        if (!File.Exists(path))
        {
            ResultFolder.Replace(path, JsonSerializer.SerializeToUtf8Bytes(make(), Json));
        }

        try
        {
            return JsonSerializer.Deserialize<T>(File.ReadAllBytes(path), Json) ?? throw new JsonException("It is null.");
        }
        catch (JsonException fault)
        {
            throw new InvalidInputException(
                $"--out {root}", $"{name} is damaged: {fault.Message.TrimEnd('.')}", "Delete that file, and it is made again.");
        }
    }

    private sealed record Owner(int FormatVersion, string Study);
}
