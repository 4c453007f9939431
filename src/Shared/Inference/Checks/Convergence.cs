using Wavemend.Inference.Jobs;

namespace Wavemend.Inference.Checks;

/// <summary>Whether more accurate calls are likely to help.</summary>
internal static class Convergence
{
    /// <summary>An error that has risen twice, but by less than this factor in all, may be the chance of small batches.</summary>
    private const double Worsening = 2;

    /// <summary>Why a job stops if its held-out error has risen twice in a row. Empty if it has not.</summary>
    /// <param name="errors">One for each batch so far.</param>
    public static string Diverging(IReadOnlyList<double> errors) =>
        errors is [.., var first, var second, var third] && second > first && third > second && third > Worsening * errors.Min()
            ? $"The correction got worse from batch to batch ({first:G2}, {second:G2}, {third:G2}), so more calls would not help. "
                + "The two models may differ by more than a smooth correction over this posterior."
            : "";

    /// <summary>The line of progress that follows a batch.</summary>
    public static StageProgress OfBatch(int batch, int spent, SelfCheck test, string more = "") =>
        new($"Batch {batch}, {spent} accurate calls: held-out {test.Name} {test.Value:G2}, limit {test.Limit}{more}")
        {
            IsMilestone = true,
        };
}
