using Wavemend.Inference.Jobs;

namespace Wavemend.Inference.Checks;

/// <summary>A peak without samples.</summary>
/// <param name="Cause">Why it has none, and what to do about it.</param>
internal sealed record LeftPeak(double MostLogEvidence, string Place, string Cause);

/// <summary>Whether the peaks that have no samples can be done without.</summary>
internal static class OtherPeaksCheck
{
    /// <summary>Losing this much is a Jensen–Shannon divergence of 0.0035. It is reached only if the model error does its worst.</summary>
    private const double MaxLostShare = 0.01;

    /// <param name="logEvidence">Of all the samples.</param>
    public static Finding Of(double logEvidence, IReadOnlyList<LeftPeak> left)
    {
        var odds = left.Sum(peak => Math.Exp(peak.MostLogEvidence - logEvidence));
        var share = 1 - 1 / (1 + odds);
        var highest = left.MaxBy(peak => peak.MostLogEvidence);
        return new(
            new SelfCheck("peak_loss", share, MaxLostShare, "The most of the posterior that the peaks without samples could hold."),
            $"Up to {share:P0} of the posterior may lie in peaks that have no samples. "
            + $"The highest is at {highest?.Place}. {highest?.Cause}");
    }

    /// <summary>How far the search looked, for the verdict.</summary>
    public static string Describe(SearchOutcome search, int sampled)
    {
        var found = $"found {(search.PeaksFound == 1 ? "1 peak" : $"{search.PeaksFound} peaks")}"
            + (sampled < search.PeaksFound ? $", of which the samples hold {sampled}" : "");
        return search.Extent == SearchExtent.WholePrior
            ? $"A search of the whole prior {found}."
            : $"The prior is too large to search whole: a search from the starts, by images and along each parameter {found}, "
                + "and cannot rule out a peak elsewhere.";
    }
}
