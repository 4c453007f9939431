using System.Text.Json;

namespace Wavemend.Contracts.Results;

/// <summary>What it takes to repeat a job. One that failed early leaves out what it never learned.</summary>
internal sealed record Provenance
{
    /// <summary>The version of Wavemend that made the result.</summary>
    public string Version { get; init; } = typeof(Provenance).Assembly.GetName().Version!.ToString(fieldCount: 3);

    public string? Recipe { get; init; }

    public long? Seed { get; init; }

    public ModelProvenance? Approximate { get; init; }

    public ModelProvenance? Accurate { get; init; }

    /// <summary>The parameters that were not inferred.</summary>
    public IReadOnlyDictionary<string, double>? Fixed { get; init; }

    /// <summary>The id of the job that this one started from.</summary>
    public string? BuildsOn { get; init; }

    /// <summary>How many known sources were taken out of the data. The posterior is conditional on them.</summary>
    public int? Subtracted { get; init; }

    public string? DataSha256 { get; init; }

    public string? CandidateSha256 { get; init; }

    public string? Device { get; init; }
}

/// <summary>A waveform model as a job used it.</summary>
internal sealed record ModelProvenance(string Model, string Version, IReadOnlyDictionary<string, JsonElement> Options)
{
    /// <summary>A hash of all that its waveforms depend on, besides the inferred parameters. Results of version 0.1.0 have none.</summary>
    public string? Sha256 { get; init; }
}
