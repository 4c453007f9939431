using Wavemend.Contracts.Arrow;
using Wavemend.Contracts.Results;
using Wavemend.Faults;
using Wavemend.Inference.Jobs;

namespace Wavemend.Contracts.Messages;

/// <summary>A result with its samples. The store holds it whole; the topic carries it thinned, with a reference to the whole.</summary>
internal sealed record ResultMessage(JobResult Result, IReadOnlyList<double[]> Samples, IReadOnlyList<double[]> ApproximateSamples)
{
    public static readonly ArrowFormat Format = new("result", 1);

    /// <summary>Enough for a plot. Both sets of the widest job then take a quarter of a message.</summary>
    private const int ThinnedSamples = 500;

    private const string LikelihoodColumn = "log_likelihoods";

    private const int ShortReason = 4000;

    /// <summary>Null in the stored result itself.</summary>
    public ObjectReference? Whole { get; init; }

    /// <summary>One for each sample. Empty if an earlier release wrote the result.</summary>
    public IReadOnlyList<double> LogLikelihoods { get; init; } = [];

    public static ResultMessage Of(JobResult result, Outcome outcome) =>
        new(result, outcome.Samples, outcome.ApproximateSamples) { LogLikelihoods = outcome.LogLikelihoods };

    public static ArrowDocument Write(ResultMessage message) => new(Format,
    [
        ArrowColumn.Texts("id", message.Result.Id),
        ArrowColumn.Texts("job", message.Result.Job),
        ArrowColumn.Texts("verdict", message.Result.Verdict.ToString().ToLowerInvariant()),
        ArrowColumn.Texts("reason", message.Result.Reason),
        ArrowColumn.Texts("result", message.Result.ToJson()),
        ArrowColumn.Matrix("samples", message.Samples),
        ArrowColumn.Matrix("approximate_samples", message.ApproximateSamples),
        .. ObjectReference.Columns(message.Whole),
        .. message.LogLikelihoods.Count == 0 ? [] : new[] { ArrowColumn.NumberLists(LikelihoodColumn, [[.. message.LogLikelihoods]]) },
    ]);

    public static ResultMessage Read(ReadOnlyMemory<byte> bytes)
    {
        var table = ArrowTable.Read(bytes, Format);
        var result = ResultJson.Read(table.Text("result"));
        JobIds.Checked(result.Job);
        return new(result, Rows("samples"), Rows("approximate_samples"))
        {
            Whole = ObjectReference.Find(table),
            LogLikelihoods = table.Names.Contains(LikelihoodColumn) ? table.NumberLists(LikelihoodColumn).FirstOrDefault() ?? [] : [],
        };

        double[][] Rows(string name) => table.Matrix(name) is var rows && rows.All(row => row.Length == result.Parameters.Count)
            ? rows
            : throw new InvalidInputException(name, "a sample does not have one value for each parameter", "Read the stored result.");
    }

    /// <summary>
    /// The message for the topic. If a huge reason or huge model options would not fit, they stay in the store alone. So do the
    /// lightest peaks, if there are dozens and the parameters have very long names.
    /// </summary>
    public byte[] Thinned(ObjectReference whole)
    {
        var thin =
            new ResultMessage(Result, Thin(Samples), Thin(ApproximateSamples)) { Whole = whole, LogLikelihoods = Thin(LogLikelihoods) };
        if (Write(thin).ToBytes() is { Length: <= Limits.MessageBytes } bytes)
        {
            return bytes;
        }

        var brief = Result with
        {
            Reason = Quote.Start(Result.Reason, ShortReason),
            FailedCalls = null,
            Provenance = Result.Provenance with { Approximate = null, Accurate = null, Fixed = null },
        };
        var shortened = Write(thin with { Result = brief }).ToBytes();
        while (shortened.Length > Limits.MessageBytes && brief.Peaks is { Count: > 1 } peaks)
        {
            brief = brief with { Peaks = [.. peaks.Take(peaks.Count / 2)] };
            shortened = Write(thin with { Result = brief }).ToBytes();
        }

        return shortened;
    }

    private static IReadOnlyList<T> Thin<T>(IReadOnlyList<T> samples) => samples.Count <= ThinnedSamples
        ? samples
        : [.. Enumerable.Range(0, ThinnedSamples).Select(i => samples[(int)((long)i * samples.Count / ThinnedSamples)])];
}
