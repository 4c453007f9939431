using Wavemend.Inference.Jobs;

namespace Wavemend.Inference.Checks;

/// <summary>Turns findings into a verdict and its reason.</summary>
/// <param name="HeldOutCalls">How many of the accurate calls tested the correction before it learned from them.</param>
internal sealed record Judgement(IReadOnlyList<Finding> Findings, int AccurateCalls, int HeldOutCalls)
{
    /// <summary>How many of the accurate calls gave no waveform.</summary>
    public int FailedCalls { get; init; }

    /// <summary>How many calls of an earlier job the correction learned from, besides those.</summary>
    public int InheritedCalls { get; init; }

    /// <summary>Why the job stopped early. It opens the reason of a job that is not trusted.</summary>
    public string Stop { get; init; } = "";

    /// <summary>Advice that closes the reason of a job that is not trusted.</summary>
    public string Hint { get; init; } = "";

    /// <summary>How far the job looked for other peaks. It closes every reason.</summary>
    public string Search { get; init; } = "";

    public bool Passed => Findings.All(finding => finding.Check.Passed);

    /// <summary>Each peak has its own findings. The verdict gives the worst of each name.</summary>
    private IEnumerable<Finding> Worst => Findings.GroupBy(
        finding => finding.Check.Name, (_, alike) => alike.MaxBy(finding => (!finding.Check.Passed, finding.Check.Value))!);

    public static string BudgetRanOut(int budget) =>
        $"The budget of {Calls(budget)} ran out before the self-check passed. Raise max_accurate_calls.";

    /// <param name="bound">How <paramref name="needed"/> is meant, such as "at least".</param>
    public static string BudgetTooSmall(int budget, int needed, string bound) =>
        $"The budget of {Calls(budget)} is too small: the job expects to need {bound} {needed}. Raise max_accurate_calls.";

    /// <summary>The outcome, to which the caller adds its samples.</summary>
    public Outcome ToOutcome(int iterations)
    {
        var failures = FailedCalls == 0 ? "" : $" ({FailedCalls} failed, and the correction is assumed to hold there too)";
        var inherited = InheritedCalls == 0 ? "" : $", and on {InheritedCalls} of the job that it builds on";
        var basis = $"The verdict rests on {Calls(AccurateCalls)}{failures}, of which {HeldOutCalls} tested the last correction "
            + $"before it learned from them{inherited}. They cannot rule out a model error confined to a small region between them.";
        var complaints = Worst.Where(finding => !finding.Check.Passed).Select(finding => finding.Complaint).Distinct();
        string[] sentences = Passed ? ["Every self-check passed.", basis, Search] : [Stop, .. complaints, Hint, basis, Search];
        return new(
            Passed ? Verdict.Trusted : Verdict.Untrusted,
            string.Join(' ', sentences.Where(text => text.Length > 0)),
            AccurateCalls,
            iterations)
        {
            Checks = [.. Worst.Select(finding => finding.Check)],
        };
    }

    private static string Calls(int count) => count == 1 ? "1 accurate call" : $"{count} accurate calls";
}
