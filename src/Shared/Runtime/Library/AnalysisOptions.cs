namespace Wavemend;

/// <summary>How to run an <see cref="Analysis"/>. What to infer, the recipe, the seed and the budget are fields of the candidate.</summary>
public sealed class AnalysisOptions
{
    /// <summary>A settings file, which lists outside models and chooses the device. <c>WAVEMEND_</c> variables apply too.</summary>
    public string? ConfigFile { get; init; }

    /// <summary>Keeps the accurate calls, so that a second run resumes. Null takes a temporary folder and deletes it.</summary>
    public string? StateFolder { get; init; }

    /// <summary>What the data measure, such as <c>strain</c>. A model that declares something else is refused.</summary>
    public string? Observable { get; init; }

    /// <summary>Told what the job is doing, in words for a person, from any thread.</summary>
    public IProgress<string>? Progress { get; init; }
}
