using System.Text.Json;
using Wavemend.Faults;

namespace Wavemend.Inference.Paper;

/// <summary>
/// Reads a recipe's options and gathers what is wrong with them. One that is absent, a listed word or at fault reads as null.
/// </summary>
internal sealed class RecipeOptionReader(IReadOnlyDictionary<string, JsonElement> given)
{
    private readonly List<string> known = [];
    private readonly List<InputFault> faults = [];

    public bool Says(string name, string word)
    {
        known.Add(name);
        return given.TryGetValue(name, out var value) && value.ValueKind == JsonValueKind.String && value.ValueEquals(word);
    }

    /// <summary>The member whose snake-case name is given, or else the first.</summary>
    public T Choice<T>(string name)
        where T : struct, Enum
    {
        static string Word(T choice) => JsonNamingPolicy.SnakeCaseLower.ConvertName(choice.ToString());
        Read(name, _ => false, null, Array.ConvertAll(Enum.GetValues<T>(), Word));
        return Array.Find(Enum.GetValues<T>(), choice => Says(name, Word(choice)));
    }

    public double? Number(string name, double low, double high, params string[] words) =>
        Read(name, value => Within(value, low, high), $"a number from {low} to {high}", words)?.GetDouble();

    public int? Whole(string name, int low, int high)
    {
        bool Allowed(JsonElement value) => Within(value, low, high) && double.IsInteger(value.GetDouble());
        return (int?)Read(name, Allowed, $"a whole number from {low} to {high}", [])?.GetDouble();
    }

    public double[]? Numbers(string name, double low, double high, params string[] words) => Read(
            name,
            value => value.ValueKind == JsonValueKind.Array && value.EnumerateArray().All(entry => Within(entry, low, high)),
            $"a list of numbers from {low} to {high}",
            words)
        ?.EnumerateArray().Select(entry => entry.GetDouble()).ToArray();

    /// <summary>Call after reading every option: throws if any was at fault or unknown.</summary>
    public void Check()
    {
        var unknown = given.Keys.Except(known)
            .Select(name =>
                new InputFault($"recipe_options.{name}", "the recipe has no such option", Spelling.Suggest(name, known.Distinct())));
        InvalidInputException.ThrowIfAny([.. faults, .. unknown]);
    }

    private static bool Within(JsonElement value, double low, double high) =>
        value.ValueKind == JsonValueKind.Number && value.TryGetDouble(out var number) && number >= low && number <= high;

    private JsonElement? Read(string name, Func<JsonElement, bool> allowed, string? description, string[] words)
    {
        known.Add(name);
        if (!given.TryGetValue(name, out var value) || words.Any(word => Says(name, word)))
        {
            return null;
        }

        if (allowed(value))
        {
            return value;
        }

        var forms = words.Select(word => $"\"{word}\"").Append(description).OfType<string>();
        faults.Add(
            new($"recipe_options.{name}", $"{Quote.Short(value.GetRawText())} is not allowed", $"Give {string.Join(" or ", forms)}."));
        return null;
    }
}
