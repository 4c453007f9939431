using System.Buffers;
using System.Text.Json;

namespace Wavemend.Contracts.Candidates;

/// <summary>One spelling for each JSON value: members in ordinal order, no white space, and 1e6, 1000000 and 1000000.0 alike.</summary>
internal static class CanonicalJson
{
    /// <summary>2⁶³: whole numbers below it are written as integers.</summary>
    private const double IntegerRange = 9223372036854775808;

    public static byte[] Write(JsonElement element)
    {
        var bytes = new ArrayBufferWriter<byte>();
        using (var writer = new Utf8JsonWriter(bytes))
        {
            Write(element, writer);
        }

        return bytes.WrittenSpan.ToArray();
    }

    private static void Write(JsonElement element, Utf8JsonWriter writer)
    {
        switch (element.ValueKind)
        {
            case JsonValueKind.Object:
                writer.WriteStartObject();
                foreach (var member in element.EnumerateObject().OrderBy(member => member.Name, StringComparer.Ordinal))
                {
                    writer.WritePropertyName(member.Name);
                    Write(member.Value, writer);
                }

                writer.WriteEndObject();
                break;
            case JsonValueKind.Array:
                writer.WriteStartArray();
                foreach (var item in element.EnumerateArray())
                {
                    Write(item, writer);
                }

                writer.WriteEndArray();
                break;
            case JsonValueKind.Number when element.TryGetInt64(out var whole):
                writer.WriteNumberValue(whole);
                break;
            case JsonValueKind.Number when element.GetDouble() is var value && double.IsInteger(value) && Math.Abs(value) < IntegerRange:
                writer.WriteNumberValue((long)value);
                break;
            case JsonValueKind.Number:
                writer.WriteNumberValue(element.GetDouble());
                break;
            default:
                element.WriteTo(writer);
                break;
        }
    }
}
