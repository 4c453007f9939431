using System.Text;
using System.Text.Json;
using Wavemend.Contracts.Messages;
using Wavemend.Faults;
using Wavemend.Inference;

namespace Wavemend.Contracts.Candidates;

/// <summary>Reads a candidate's JSON and checks all that can be checked without the models.</summary>
internal static class CandidateReader
{
    /// <summary>A file need not fit a message. This many bytes hold a noise table of a million rows.</summary>
    public const int FileBytes = 1 << 26;

    private static readonly JsonDocumentOptions Syntax = new()
    {
        AllowDuplicateProperties = false,
        AllowTrailingCommas = true,
        CommentHandling = JsonCommentHandling.Skip,
        MaxDepth = 16,
    };

    /// <exception cref="InvalidInputException">Lists every fault.</exception>
    public static Candidate Read(ReadOnlyMemory<byte> json, int mostBytes = Limits.CandidateBytes)
    {
        if (json.Length > mostBytes)
        {
            throw new InvalidInputException(
                "candidate",
                $"it has {json.Length} bytes, and the limit is {mostBytes}",
                "Shorten its options or its noise table.");
        }

        try
        {
            var mark = Encoding.UTF8.Preamble;
            using var document = JsonDocument.Parse(json.Span.StartsWith(mark) ? json[mark.Length..] : json, Syntax);
            var faults = new List<InputFault>();
            var candidate = Read(new JsonField(document.RootElement, "", faults));
            InvalidInputException.ThrowIfAny(faults);
            return candidate;
        }
        catch (Exception fault) when (fault is JsonException or InvalidOperationException) // the second: text that is not Unicode
        {
            var place = fault is JsonException { LineNumber: { } line } ? $" at line {line + 1}" : "";
            throw new InvalidInputException(
                "candidate",
                $"the JSON is not valid{place}: {fault.Message.Split(" LineNumber:")[0].TrimEnd('.')}",
                "Give one JSON object in UTF-8, with each key once and no NaN or Infinity.");
        }
    }

    private static Candidate Read(JsonField root)
    {
        if (!root.IsObject)
        {
            root.Fault("this is not a JSON object", "Give one candidate: an object with id, approximate, accurate and estimate.");
        }

        var candidate = new Candidate
        {
            Id = root.Required("id").Name() ?? "",
            Approximate = Model(root.Required("approximate")),
            Accurate = Model(root.Required("accurate")),
            Estimate = root.Required("estimate").NumbersByName(),
            Starts = FurtherStarts.Read(root["starts"], root["estimate"]),
            Upstream = root["upstream"].Name(),
            UpstreamLogBayesFactor = root["upstream_log_bayes_factor"].Number(),
            Fixed = root["fixed"].NumbersByName(),
            Priors = root["priors"].Map(PriorChoice.Read),
            Truth = root["truth"].NumbersByName(),
            Observation = root["observation"].Name(),
            Window = Window(root["window"]),
            Band = Band(root["band_hz"]),
            Taper = Taper(root["taper"]),
            Channels = root["channels"].Names()?.Distinct().Order(StringComparer.Ordinal).ToArray(),
            Gaps = StatedGap.ReadAll(root["gaps"]),
            Noise = NoiseChoice.Read(root["noise"]),
            Subtract = KnownSource.ReadAll(root["subtract"]),
            BuildsOn = EarlierJob(root["builds_on"]),
            Recipe = root["recipe"].Name() ?? Recipes.Default,
            RecipeOptions = root["recipe_options"].Options(),
            Seed = root["seed"].WholeNumber(long.MinValue, long.MaxValue) ?? 0,
            MaxAccurateCalls = (int?)root["max_accurate_calls"].WholeNumber(1, Limits.AccurateCalls),
            Samples = (int?)root["samples"].WholeNumber(Limits.FewestSamples, Limits.Samples),
            Run = (int?)root["run"].WholeNumber(0, int.MaxValue) ?? 0,
            Labels = Labels(root["labels"]),
            Priority = (int?)root["priority"].WholeNumber(-Limits.Priority, Limits.Priority) ?? 0,
        };
        root.RefuseUnknownMembers();
        if (root.IsObject)
        {
            CheckParameters(candidate, root);
        }

        return candidate;
    }

    private static void CheckParameters(Candidate candidate, JsonField root)
    {
        if (candidate.Estimate.Count is 0 or > Limits.FreeParameters)
        {
            root["estimate"].Fault(
                $"it has {candidate.Estimate.Count} parameters", $"Give 1 to {Limits.FreeParameters} parameters to infer.");
            return;
        }

        foreach (var name in candidate.Estimate.Keys.Where(candidate.Fixed.ContainsKey))
        {
            root["fixed"][name].Fault(
                "the parameter is also under estimate", "Keep it under estimate to infer it, or under fixed to hold it.");
        }

        if (candidate.Priors.Values.Sum(prior => prior.Density?.Length) is > Limits.PriorPoints and var points)
        {
            root["priors"].Fault($"their tables have {points} points together", $"Thin them to {Limits.PriorPoints}.");
        }

        // A fixed parameter may keep its prior and its truth, so that freeing it takes one edit.
        var parameters = candidate.Estimate.Keys.Concat(candidate.Fixed.Keys).ToList();
        foreach (var (field, names) in new[] { ("priors", candidate.Priors.Keys), ("truth", candidate.Truth.Keys) })
        {
            foreach (var name in names.Except(parameters).Take(Limits.FreeParameters))
            {
                root[field][name].Fault("the candidate has no such parameter", Spelling.Suggest(name, candidate.Estimate.Keys));
            }
        }
    }

    public static IReadOnlyDictionary<string, string> Labels(JsonField field)
    {
        if (field.MemberNames.Count() > Limits.Labels || field.MemberNames.Any(name => name.Length is 0 or > Limits.NameLength))
        {
            field.Fault(
                "there are too many, or a name is empty or too long",
                $"Give up to {Limits.Labels} labels, with names of 1 to {Limits.NameLength} characters.");
        }

        return field.Map(label => label.Name());
    }

    private static ModelChoice Model(JsonField field)
    {
        var choice = new ModelChoice(field.Required("model").Name() ?? "", field["options"].Options());
        field.RefuseUnknownMembers();
        return choice;
    }

    public static TimeWindow? Window(JsonField field)
    {
        var (start, duration) = (field.Required("start_s").Number(), field.Required("duration_s").Number());
        field.RefuseUnknownMembers();
        return duration <= 0 ? field["duration_s"].Refuse<TimeWindow?>("Give a number of seconds above 0.")
            : start is null || duration is null ? null
            : new(start.Value, duration.Value);
    }

    private static FrequencyBand? Band(JsonField field) => field.Numbers() is [var low and >= 0, var high] && low < high
        ? new(low, high)
        : field.Refuse<FrequencyBand?>("Give [low, high] in Hz, with 0 ≤ low < high.");

    private static string? EarlierJob(JsonField field) => field.Name() is { } id && JobIds.IsValid(id)
        ? id
        : field.Refuse<string>("Give the id of a job: the 32 hexadecimal digits of \"job\" in its result.");

    private static double Taper(JsonField field) => field.Number() is { } fraction and >= 0 and <= 1
        ? fraction
        : field.Refuse<double>("Give the share of the samples in the taper's two ramps, from 0 to 1.");
}
