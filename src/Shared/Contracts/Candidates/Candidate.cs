using System.Collections.Immutable;
using System.Security.Cryptography;
using System.Text.Json;
using Wavemend.Inference;
using Wavemend.Inference.Jobs;

namespace Wavemend.Contracts.Candidates;

/// <summary>The approximate model's estimate of one source, with the data to use and what to infer.</summary>
internal sealed record Candidate
{
    /// <summary>128 bits: no two candidates will ever share an id, and it still fits on a line.</summary>
    private const int JobIdBytes = 16;

    /// <summary>The sender's name for the source. It is text, never a path or a key.</summary>
    public required string Id { get; init; }

    public required ModelChoice Approximate { get; init; }

    public required ModelChoice Accurate { get; init; }

    /// <summary>The approximate model's best fit of the parameters to infer.</summary>
    public required IReadOnlyDictionary<string, double> Estimate { get; init; }

    /// <summary>Further points at which the sender expects a peak. Each gives some or all of the parameters to infer.</summary>
    public IReadOnlyList<IReadOnlyDictionary<string, double>> Starts { get; init; } = [];

    /// <summary>The name under which an earlier stage's samples of the approximate posterior are sent, like data.</summary>
    public string? Upstream { get; init; }

    /// <summary>The log of that stage's evidence over that of noise alone.</summary>
    public double? UpstreamLogBayesFactor { get; init; }

    public IReadOnlyDictionary<string, double> Fixed { get; init; } = ImmutableDictionary<string, double>.Empty;

    /// <summary>A parameter that has none is flat over its valid range.</summary>
    public IReadOnlyDictionary<string, PriorChoice> Priors { get; init; } = ImmutableDictionary<string, PriorChoice>.Empty;

    /// <summary>The injected values, where they are known. Only plots use them.</summary>
    public IReadOnlyDictionary<string, double> Truth { get; init; } = ImmutableDictionary<string, double>.Empty;

    /// <summary>The name of the data in the pipeline.</summary>
    public string? Observation { get; init; }

    /// <summary>The stretch of a time series to analyse; null takes all of it.</summary>
    public TimeWindow? Window { get; init; }

    /// <summary>The frequencies to analyse; null takes all above 0 Hz.</summary>
    public FrequencyBand? Band { get; init; }

    /// <summary>α of the Tukey window that a time series and its templates share.</summary>
    public double Taper { get; init; }

    /// <summary>The channels to analyse; null takes all.</summary>
    public IReadOnlyList<string>? Channels { get; init; }

    /// <summary>Stretches of a time series to leave out, besides those that the data lack.</summary>
    public IReadOnlyList<StatedGap> Gaps { get; init; } = [];

    public NoiseChoice? Noise { get; init; }

    public IReadOnlyList<KnownSource> Subtract { get; init; } = [];

    /// <summary>The id of an earlier job, whose calls and peaks this one starts from.</summary>
    public string? BuildsOn { get; init; }

    public string Recipe { get; init; } = Recipes.Default;

    public IReadOnlyDictionary<string, JsonElement> RecipeOptions { get; init; } = ImmutableDictionary<string, JsonElement>.Empty;

    public long Seed { get; init; }

    public int? MaxAccurateCalls { get; init; }

    public int? Samples { get; init; }

    /// <summary>A retry raises it, which makes a new job of the same work.</summary>
    public int Run { get; init; }

    /// <summary>The sender's own names and texts, which come back in the result.</summary>
    public IReadOnlyDictionary<string, string> Labels { get; init; } = ImmutableDictionary<string, string>.Empty;

    /// <summary>In the pipeline, work of a higher priority goes first. It changes no result.</summary>
    public int Priority { get; init; }

    public JobSettings Settings => new()
    {
        Recipe = Recipe,
        RecipeOptions = RecipeOptions,
        Seed = Seed,
        MaxAccurateCalls = MaxAccurateCalls,
        Samples = Samples ?? new JobSettings().Samples,
    };

    /// <summary>The canonical JSON, in UTF-8: equal candidates give equal bytes.</summary>
    public byte[] ToJson() => CandidateWriter.Write(this);

    /// <summary>A hash of the whole candidate but its priority, in lower-case hexadecimal.</summary>
    public string Sha256() => Convert.ToHexStringLower(SHA256.HashData((this with { Priority = 0 }).ToJson()));

    public string JobId() => Sha256()[..(2 * JobIdBytes)];
}

/// <summary>A model of the catalogue, and the options that it gets.</summary>
internal sealed record ModelChoice(string Model, IReadOnlyDictionary<string, JsonElement> Options);

/// <summary>The samples from a start, on the data's own clock, up to but not including start + duration.</summary>
internal readonly record struct TimeWindow(double StartSeconds, double DurationSeconds)
{
    public double EndSeconds => StartSeconds + DurationSeconds;
}

/// <summary>The bins from one frequency to another, both included.</summary>
internal readonly record struct FrequencyBand(double LowHz, double HighHz);
