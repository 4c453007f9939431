using System.Text.Json;
using Wavemend.Faults;

namespace Wavemend.Waveforms.Models;

/// <summary>Reads a built-in model's options, and gathers what is wrong with them.</summary>
internal sealed class ModelOptions(IReadOnlyDictionary<string, JsonElement> given)
{
    private readonly List<string> known = [];
    private readonly List<InputFault> faults = [];

    /// <summary>The option's value, or null if it is absent or at fault.</summary>
    public double? Number(string name, double low, double high, bool whole = false)
    {
        known.Add(name);
        if (!given.TryGetValue(name, out var element))
        {
            return null;
        }

        if (element.ValueKind == JsonValueKind.Number && element.TryGetDouble(out var value)
            && value >= low && value <= high && (!whole || double.IsInteger(value)))
        {
            return value;
        }

        var kind = whole ? "a whole number" : "a number";
        faults.Add(new($"options.{name}", $"{element.GetRawText()} is not allowed", $"Give {kind} from {low} to {high}."));
        return null;
    }

    /// <summary>An option that the model reads and checks itself, or null if it is absent.</summary>
    public JsonElement? Json(string name)
    {
        known.Add(name);
        return given.TryGetValue(name, out var element) ? element : null;
    }

    /// <summary>Call after reading every option: throws if any was at fault or unknown.</summary>
    public void Check()
    {
        var unknown = given.Keys.Except(known)
            .Select(name => new InputFault($"options.{name}", "the model has no such option", Spelling.Suggest(name, known)));
        InvalidInputException.ThrowIfAny([.. faults, .. unknown]);
    }
}
