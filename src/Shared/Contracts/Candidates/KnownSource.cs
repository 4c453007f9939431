using System.Text.Json;

namespace Wavemend.Contracts.Candidates;

/// <summary>Another source in the data, which a job takes out before it starts.</summary>
/// <param name="Parameters">A value for each of the model's.</param>
internal sealed record KnownSource(
    string Model, IReadOnlyDictionary<string, JsonElement> Options, IReadOnlyDictionary<string, double> Parameters)
{
    public static IReadOnlyList<KnownSource> ReadAll(JsonField list)
    {
        var items = list.Items("Give a list such as [{\"model\": \"name\", \"parameters\": {\"mass\": 1e6}}].").ToList();
        if (items.Count > Limits.KnownSources)
        {
            list.Fault($"it has {items.Count} sources", $"Give at most {Limits.KnownSources}, or send data from which they are taken out.");
            return [];
        }

        return items.ConvertAll(item =>
        {
            var source = new KnownSource(
                item.Required("model").Name() ?? "", item["options"].Options(), item.Required("parameters").NumbersByName());
            item.RefuseUnknownMembers();
            return source;
        });
    }
}
