using System.Text.Json.Nodes;

namespace Wavemend.Fixtures;

/// <summary>The source of <see cref="Injection.SmallInspiral"/> as a candidate file, with its truth as the estimate.</summary>
public static class SmallCandidate
{
    public const double DurationSeconds = 1e5;

    private const string Text = """
        {
          "id": "small",
          "approximate": { "model": "inspiral-spa", "options": { "tail_weight": 0.99 } },
          "accurate": { "model": "inspiral-spa" },
          "estimate": { "chirp_mass": 1e5, "eta": 0.16, "time": 9e4, "phase": 2, "dist": 20 },
          "priors": { "time": { "uniform": [8e4, 1e5] }, "phase": { "uniform": [0, 6.2832] } },
          "band_hz": [0.002, 0.008]
        }
        """;

    /// <param name="patch">A JSON merge patch: its members replace the candidate's at any depth, and null removes one.</param>
    public static string Json(string patch = "{}") => Merge(JsonNode.Parse(Text), JsonNode.Parse(patch)).ToJsonString();

    private static JsonNode Merge(JsonNode target, JsonNode patch)
    {
        if (target is not JsonObject members || patch is not JsonObject changes)
        {
            return patch.DeepClone();
        }

        foreach (var (name, change) in changes)
        {
            var old = members[name];
            members.Remove(name);
            if (change is not null)
            {
                members[name] = Merge(old, change);
            }
        }

        return members;
    }
}
