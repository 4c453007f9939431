using System.Collections;
using System.ComponentModel.DataAnnotations;
using System.Reflection;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;
using Wavemend.Faults;

namespace Wavemend.Runtime.Configuration;

/// <summary>Settings as JSON while they are gathered, checked against the shape of <see cref="Settings"/>.</summary>
/// <remarks>A fault never quotes a value, which may be a secret.</remarks>
internal sealed class SettingsTree(JsonObject root)
{
    private static readonly JsonSerializerOptions Json = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower,
        RespectNullableAnnotations = true,
        TypeInfoResolver = new DefaultJsonTypeInfoResolver(),
        Converters = { new JsonStringEnumConverter(JsonNamingPolicy.SnakeCaseLower, allowIntegerValues: false) },
    };

    private readonly List<InputFault> faults = [];

    /// <summary>The top-level settings. Every command lists them at its start, where the serialiser's own list would be slow.</summary>
    public static IEnumerable<(string Name, PropertyInfo Property)> Properties =>
        typeof(Settings).GetProperties().Select(property => (Json.PropertyNamingPolicy!.ConvertName(property.Name), property));

    /// <summary>Sets one value, given as plain text if the setting is text and as JSON otherwise.</summary>
    /// <param name="source">What to call it in a fault.</param>
    public void Set(string source, string path, string separator, string value)
    {
        var (parent, shape) = (root, Json.GetTypeInfo(typeof(Settings)));
        while (true)
        {
            // The keys of a dictionary of texts, such as librdkafka's settings, may hold the separator.
            var names = shape.ElementType == typeof(string) ? [path] : path.Split(separator, 2);
            if (ShapeOf(shape, names[0], source) is not { } child)
            {
                return;
            }

            if (names is not [var name, var rest])
            {
                parent[path] = child.Type == typeof(string) ? value : JsonOrText(value);
                return;
            }

            (parent, shape, path) = ((JsonObject)(parent[name] as JsonObject ?? (parent[name] = new JsonObject())), child, rest);
        }
    }

    public Settings ToSettings()
    {
        CheckShape(root, Json.GetTypeInfo(typeof(Settings)), path: "");
        InvalidInputException.ThrowIfAny(faults);
        var settings = root.Deserialize<Settings>(Json)!;
        CheckValues(settings, path: "");
        InvalidInputException.ThrowIfAny(faults);
        return settings;
    }

    private static JsonNode? JsonOrText(string value)
    {
        try
        {
            return JsonNode.Parse(value, documentOptions: new() { AllowDuplicateProperties = false });
        }
        catch (JsonException)
        {
            return value;
        }
    }

    private static string Join(string path, object name) => path.Length == 0 ? $"{name}" : $"{path}.{name}";

    private static string Describe(JsonTypeInfo shape) => (shape.Kind, Nullable.GetUnderlyingType(shape.Type) ?? shape.Type) switch
    {
        (JsonTypeInfoKind.Enumerable, _) => $"a list, each item {Describe(Json.GetTypeInfo(shape.ElementType!))}",
        (not JsonTypeInfoKind.None, _) => "a JSON object",
        (_, { IsEnum: true } type) =>
            $"one of {string.Join(", ", Enum.GetNames(type).Select(JsonNamingPolicy.SnakeCaseLower.ConvertName))}",
        (_, var type) when type == typeof(string) => "text in quotes",
        (_, var type) when type == typeof(bool) => "true or false",
        (_, var type) when type == typeof(double) => "a number",
        _ => "a whole number",
    };

    private JsonTypeInfo? ShapeOf(JsonTypeInfo parent, string name, string source)
    {
        var settable = parent.Properties.Where(property => property.Set is not null).ToList();
        var type = parent.Kind == JsonTypeInfoKind.Dictionary
            ? parent.ElementType
            : settable.Find(known => known.Name == name)?.PropertyType;
        if (type is null)
        {
            faults.Add(new(source, "there is no such setting", Spelling.Suggest(name, settable.Select(known => known.Name))));
        }

        return type is null ? null : Json.GetTypeInfo(type);
    }

    private void CheckShape(JsonNode? node, JsonTypeInfo shape, string path)
    {
        if (node is JsonObject members && shape.Kind is JsonTypeInfoKind.Object or JsonTypeInfoKind.Dictionary)
        {
            faults.AddRange(shape.Properties.Where(property => property.IsRequired && !members.ContainsKey(property.Name))
                .Select(property => new InputFault(Join(path, property.Name), "it is missing", "Add it.")));
            foreach (var (name, member) in members.ToList())
            {
                if (ShapeOf(shape, name, Join(path, name)) is not { } child)
                {
                    continue;
                }

                // Users write librdkafka's numbers and switches without quotes.
                var isBare = shape.ElementType == typeof(string) && member is JsonValue;
                CheckShape(isBare ? members[name] = member!.ToString() : member, child, Join(path, name));
            }
        }
        else if (!Fits(node, shape))
        {
            faults.Add(new(path, "the value is of the wrong kind", $"Give {Describe(shape)}."));
        }

        static bool Fits(JsonNode? node, JsonTypeInfo shape)
        {
            try
            {
                return node.Deserialize(shape) is { } value && (value is not IList items || !items.Contains(null));
            }
            catch (JsonException)
            {
                return false;
            }
        }
    }

    private void CheckValues(object? value, string path)
    {
        if (value is IDictionary entries)
        {
            foreach (DictionaryEntry entry in entries)
            {
                CheckValues(entry.Value, Join(path, entry.Key));
            }
        }

        foreach (var property in value is null ? [] : Json.GetTypeInfo(value.GetType()).Properties.Where(known => known.Set is not null))
        {
            var (name, member) = (Join(path, property.Name), property.Get!(value!));
            var rules = property.AttributeProvider!.GetCustomAttributes(inherit: true).OfType<ValidationAttribute>();
            faults.AddRange(rules.Where(rule => !rule.IsValid(member))
                .Select(rule => new InputFault(name, "the value is not allowed", rule.FormatErrorMessage(property.Name))));
            CheckValues(member, name);
        }
    }
}
