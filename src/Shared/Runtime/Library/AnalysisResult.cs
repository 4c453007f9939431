using Wavemend.Contracts.Results;
using Wavemend.Inference.Jobs;

namespace Wavemend;

/// <summary>How an <see cref="Analysis"/> ended.</summary>
public sealed class AnalysisResult
{
    private readonly JobResult result;

    internal AnalysisResult(JobResult result, Outcome outcome)
    {
        this.result = result;
        Samples = new OrderedDictionary<string, double[]>(result.Parameters.Keys.Select((name, j) =>
            KeyValuePair.Create(name, outcome.Samples.Select(sample => sample[j]).ToArray())));
    }

    /// <summary>Whether to rely on <see cref="Samples"/>.</summary>
    public Verdict Verdict => result.Verdict;

    /// <summary>What the verdict rests on, in plain words.</summary>
    public string Reason => result.Reason;

    /// <summary>How many calls of the accurate model the result took, those of earlier runs included.</summary>
    public int AccurateCalls => result.AccurateCalls;

    /// <summary>Equally weighted samples of the corrected posterior, by parameter. A failed job's arrays are empty.</summary>
    public IReadOnlyDictionary<string, double[]> Samples { get; }

    /// <summary>The content of <c>result.json</c>, with the summaries, the self-check's figures and the provenance.</summary>
    public string ToJson() => result.ToJson(indented: true);
}
