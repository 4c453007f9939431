using System.Text.Json;
using System.Text.Json.Serialization;
using Wavemend.Contracts.Arrow;

namespace Wavemend.Contracts.Records;

/// <summary>The stored form of a small record: an Arrow table with its JSON in the schema's metadata, and any columns beside it.</summary>
internal sealed class RecordFormat<T>(string kind, int version)
    where T : class
{
    private const string Key = "record";

    private readonly JsonSerializerOptions json = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower,
        IgnoreReadOnlyProperties = true,
        NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals,
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true,
    };

    public ArrowFormat Format { get; } = new(kind, version);

    public ArrowDocument Write(T record) => Write(record, []);

    public ArrowDocument Write(T record, IReadOnlyList<ArrowColumn> columns) => new(Format, Metadata(record), columns);

    public Dictionary<string, string> Metadata(T record) => new() { [Key] = JsonSerializer.Serialize(record, json) };

    public T Read(ReadOnlyMemory<byte> bytes) => Read(ArrowTable.Read(bytes, Format));

    public T Read(ArrowTable table)
    {
        try
        {
            return JsonSerializer.Deserialize<T>(table.MetadataText(Key), json) ?? throw new JsonException();
        }
        catch (JsonException)
        {
            throw new InvalidInputException(Key, $"it is not the JSON of a {kind}", "Restore the object from a backup.");
        }
    }
}
