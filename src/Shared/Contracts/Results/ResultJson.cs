using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;
using Wavemend.Inference.Priors;

namespace Wavemend.Contracts.Results;

/// <summary>Writes and reads <c>result.json</c>. Unknown values are left out, and a number that is not finite is a string.</summary>
internal static class ResultJson
{
    private const string Field = "result.json";

    private static readonly JsonSerializerOptions OneLine = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower,
        DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
        NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals,
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true,
        AllowOutOfOrderMetadataProperties = true,
        Converters = { new JsonStringEnumConverter(JsonNamingPolicy.SnakeCaseLower, allowIntegerValues: false) },
        TypeInfoResolver = new DefaultJsonTypeInfoResolver { Modifiers = { NamePriorKinds } },
    };

    private static readonly JsonSerializerOptions Indented = new(OneLine) { WriteIndented = true, NewLine = "\n" };

    /// <summary>The text, without a final line break.</summary>
    public static string ToJson(this JobResult result, bool indented = false) =>
        JsonSerializer.Serialize(result, indented ? Indented : OneLine);

    /// <exception cref="InvalidInputException">The text is not a result, or has a format that this version does not know.</exception>
    public static JobResult Read(string json)
    {
        try
        {
            var version = JsonSerializer.Deserialize<Header>(json, OneLine)?.FormatVersion ?? throw new JsonException("it is null");
            return version == JobResult.CurrentFormatVersion
                ? JsonSerializer.Deserialize<JobResult>(json, OneLine)!
                : throw new InvalidInputException(
                    Field, $"format_version {version} is not known", "Read it with the Wavemend that wrote it.");
        }
        catch (Exception fault) when (fault is JsonException or NotSupportedException)
        {
            throw new InvalidInputException(
                Field, $"this is not a result ({fault.Message})", "Give a file that Wavemend wrote, unchanged.");
        }
    }

    private static void NamePriorKinds(JsonTypeInfo type)
    {
        if (type.Type == typeof(Prior))
        {
            type.PolymorphismOptions = new() { TypeDiscriminatorPropertyName = "kind" };
            foreach (var kind in PriorKind.All)
            {
                type.PolymorphismOptions.DerivedTypes.Add(new(kind.Type, kind.Name));
            }
        }
    }

    private sealed record Header(int FormatVersion);
}
