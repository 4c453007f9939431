using System.Text.Json;
using System.Text.Json.Nodes;

namespace Wavemend.Fixtures;

/// <summary>One of the large reference cases: data that other software made, and samples of the accurate model's own posterior.</summary>
public sealed class ReferenceCase(string folder)
{
    public string Data => Directory.GetFiles(folder, "data.*").Single();

    public string Samples => Path.Combine(folder, "reference-accurate.csv");

    /// <summary>A new copy of its candidate. A case of two LALSimulation approximants names the model of examples/lal.</summary>
    public JsonNode Candidate()
    {
        var given = JsonNode.Parse(File.ReadAllText(Path.Combine(folder, "case.json")));
        object Model(string side, double blend) => given[side] is { } approximant
            ? new { model = "lal", options = new { approximant } }
            : new { model = "aak-5pn", options = new { sample_step_s = given["dt"], blend_4pn = blend } };

        return JsonSerializer.SerializeToNode(new
        {
            id = Path.GetFileName(folder),
            approximate = Model("approximate", (double?)given["c"] ?? 0),
            accurate = Model("accurate", 0),
            estimate = given["candidate"],
            @fixed = given["fixed"],
            priors = given["prior"].AsObject().ToDictionary(prior => prior.Key, prior => new { uniform = prior.Value }),
        });
    }
}
