using System.Collections;
using System.Text.Json;
using Wavemend.Inference;

namespace Wavemend.Contracts.Candidates;

/// <summary>
/// Writes a candidate's canonical JSON. A field at its default is left out, so a release that adds an optional field changes
/// no job id.
/// </summary>
internal static class CandidateWriter
{
    public static byte[] Write(Candidate candidate) => CanonicalJson.Write(JsonSerializer.SerializeToElement(Fields(
        ("id", candidate.Id),
        ("approximate", Model(candidate.Approximate)),
        ("accurate", Model(candidate.Accurate)),
        ("estimate", candidate.Estimate),
        ("starts", candidate.Starts.ToArray()),
        ("upstream", candidate.Upstream),
        ("upstream_log_bayes_factor", candidate.UpstreamLogBayesFactor),
        ("fixed", candidate.Fixed),
        ("priors", candidate.Priors.ToDictionary(entry => entry.Key, entry => Prior(entry.Value))),
        ("truth", candidate.Truth),
        ("observation", candidate.Observation),
        ("window", candidate.Window is { } window ? Window(window) : null),
        ("band_hz", candidate.Band is { } band ? new[] { band.LowHz, band.HighHz } : null),
        ("taper", candidate.Taper == 0 ? null : candidate.Taper),
        ("channels", candidate.Channels),
        ("gaps", candidate.Gaps.Select(Gap).ToList()),
        ("noise", Noise(candidate.Noise)),
        ("subtract", candidate.Subtract.Select(Source).ToList()),
        ("builds_on", candidate.BuildsOn),
        ("recipe", candidate.Recipe == Recipes.Default ? null : candidate.Recipe),
        ("recipe_options", candidate.RecipeOptions),
        ("seed", candidate.Seed == 0 ? null : candidate.Seed),
        ("max_accurate_calls", candidate.MaxAccurateCalls),
        ("samples", candidate.Samples),
        ("labels", candidate.Labels),
        ("priority", candidate.Priority == 0 ? null : candidate.Priority),
        ("run", candidate.Run == 0 ? null : candidate.Run))));

    private static Dictionary<string, object?> Model(ModelChoice choice) => Fields(("model", choice.Model), ("options", choice.Options));

    private static Dictionary<string, object?> Source(KnownSource source) =>
        Fields(("model", source.Model), ("options", source.Options), ("parameters", source.Parameters));

    private static Dictionary<string, object?> Prior(PriorChoice prior) =>
        Fields((prior.Kind, prior.Density is null ? prior.Numbers : Fields(("x", prior.Numbers), ("density", prior.Density))));

    private static Dictionary<string, object?> Window(TimeWindow window) =>
        Fields(("start_s", window.StartSeconds), ("duration_s", window.DurationSeconds));

    private static Dictionary<string, object?> Gap(StatedGap gap) =>
        Fields(("start_s", gap.Stretch.StartSeconds), ("duration_s", gap.Stretch.DurationSeconds), ("channels", gap.Channels));

    private static object? Noise(NoiseChoice? noise) => noise switch
    {
        NamedNoise named => named.Name,
        SentNoise sent => Fields(("observation", sent.Observation)),
        TabulatedNoise table => Fields(
        [
            ("time_s", table.TimeSeconds),
            ("frequency_hz", table.FrequencyHz),
            ("observable", table.Observable),
            .. table.Densities.Select(column => (TabulatedNoise.ColumnName(column.Key), (object?)column.Value)),
        ]),
        _ => null,
    };

    private static Dictionary<string, object?> Fields(params (string Name, object? Value)[] fields) => fields
        .Where(field => field.Value is not (null or ICollection { Count: 0 }))
        .ToDictionary(field => field.Name, field => field.Value);
}
