using System.Text.Json;
using Wavemend.Faults;

namespace Wavemend.Contracts.Candidates;

/// <summary>
/// A place in a user's JSON. Reading it gives null if it is absent or at fault, and each fault is noted with its path, so that
/// one pass finds them all. A JSON null counts as absent.
/// </summary>
internal sealed class JsonField(JsonElement element, string path, List<InputFault> faults)
{
    /// <summary>More than a person will read, and few enough that a huge bad input costs nothing.</summary>
    private const int MostFaults = 50;

    private readonly List<string> known = [];

    public bool IsPresent => element.ValueKind is not (JsonValueKind.Undefined or JsonValueKind.Null);

    public bool IsObject => element.ValueKind == JsonValueKind.Object;

    public IEnumerable<string> MemberNames => IsObject ? element.EnumerateObject().Select(member => member.Name) : [];

    /// <summary>A member of this object. Asking for it makes its name known.</summary>
    public JsonField this[string name]
    {
        get
        {
            known.Add(name);
            return new(IsObject && element.TryGetProperty(name, out var member) ? member : default, PathTo(name), faults);
        }
    }

    public JsonField Required(string name)
    {
        var member = this[name];
        if (IsObject && !member.IsPresent)
        {
            member.Fault("the field is missing", $"Add \"{name}\".");
        }

        return member;
    }

    /// <summary>Notes one fault for each place: the first says the most.</summary>
    public void Fault(string cause, string fix)
    {
        var field = path.Length == 0 ? "candidate" : path;
        if (faults.Count < MostFaults && !faults.Exists(fault => fault.Field == field))
        {
            faults.Add(new(field, cause, fix));
        }
    }

    /// <summary>Notes that the value, if there is one, is not allowed.</summary>
    public T? Refuse<T>(string fix)
    {
        if (IsPresent)
        {
            Fault($"{Quote.Short(element.GetRawText())} is not allowed", fix);
        }

        return default;
    }

    public double? Number() => IsFinite(element) ? element.GetDouble() : Refuse<double?>("Give a finite number, without quotes.");

    public long? WholeNumber(long low, long high) =>
        element.ValueKind == JsonValueKind.Number && element.TryGetDecimal(out var value)
        && decimal.IsInteger(value) && value >= low && value <= high
            ? (long)value
            : Refuse<long?>($"Give a whole number from {low} to {high}.");

    public double[]? Numbers() => element.ValueKind == JsonValueKind.Array && element.EnumerateArray().All(IsFinite)
        ? [.. element.EnumerateArray().Select(item => item.GetDouble())]
        : Refuse<double[]>("Give a list of finite numbers.");

    public string? Name() => IsName(element)
        ? element.GetString()
        : Refuse<string>($"Give text of 1 to {Limits.NameLength} characters on one line, in quotes.");

    public string[]? Names() =>
        element.ValueKind == JsonValueKind.Array && element.GetArrayLength() > 0 && element.EnumerateArray().All(IsName)
            ? [.. element.EnumerateArray().Select(item => item.GetString()!)]
            : Refuse<string[]>("Give a list of names.");

    /// <summary>The items of a list.</summary>
    public IEnumerable<JsonField> Items(string fix) => element.ValueKind == JsonValueKind.Array
        ? element.EnumerateArray().Select((item, i) => new JsonField(item, $"{path}[{i}]", faults))
        : Refuse<IEnumerable<JsonField>>(fix) ?? [];

    /// <summary>The members of an object whose names are the user's, in ordinal order.</summary>
    public IReadOnlyDictionary<string, T> Map<T>(Func<JsonField, T?> read)
    {
        var map = new SortedDictionary<string, T>(StringComparer.Ordinal);
        if (!IsObject)
        {
            return Refuse<IReadOnlyDictionary<string, T>>("Give an object, such as {\"name\": value}.") ?? map;
        }

        foreach (var member in element.EnumerateObject())
        {
            if (read(new(member.Value, PathTo(member.Name), faults)) is { } value)
            {
                map[member.Name] = value;
            }
        }

        return map;
    }

    public IReadOnlyDictionary<string, double> NumbersByName() => Map(member =>
    {
        if (!member.IsPresent)
        {
            member.Fault("null is not allowed", "Give a finite number.");
        }

        return member.Number() ?? double.NaN;
    });

    /// <summary>Values that mean something only to a model or a recipe, in canonical form.</summary>
    public IReadOnlyDictionary<string, JsonElement> Options() => Map(member => member.Canonical());

    /// <summary>Call after asking for every member that the object may have.</summary>
    public void RefuseUnknownMembers()
    {
        if (!IsObject)
        {
            Refuse<object>($"Give an object with the fields {string.Join(", ", known.Distinct())}.");
        }

        foreach (var name in MemberNames.Except(known).Take(MostFaults))
        {
            new JsonField(default, PathTo(name), faults).Fault("there is no such field", Spelling.Suggest(name, known.Distinct()));
        }
    }

    private JsonElement Canonical() =>
        AllFinite(element) ? JsonElement.Parse(CanonicalJson.Write(element)) : Refuse<JsonElement>("Give finite numbers.");

    private string PathTo(string name) => path.Length == 0 ? Quote.Short(name) : $"{path}.{Quote.Short(name)}";

    private static bool IsFinite(JsonElement item) => item.ValueKind == JsonValueKind.Number && double.IsFinite(item.GetDouble());

    private static bool AllFinite(JsonElement item) => item.ValueKind switch
    {
        JsonValueKind.Object => item.EnumerateObject().All(member => AllFinite(member.Value)),
        JsonValueKind.Array => item.EnumerateArray().All(AllFinite),
        JsonValueKind.Number => IsFinite(item),
        _ => true,
    };

    private static bool IsName(JsonElement item) =>
        item.ValueKind == JsonValueKind.String && item.GetString() is { Length: > 0 and <= Limits.NameLength } text
            && !text.Any(char.IsControl);
}
