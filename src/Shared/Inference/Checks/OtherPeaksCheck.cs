using Wavemend.Inference.Jobs;

namespace Wavemend.Inference.Checks;

/// <summary>Whether the peaks that have no samples can be done without.</summary>
internal static class OtherPeaksCheck
{
    /// <summary>Losing this much is a Jensen–Shannon divergence of 0.0035. It is reached only if the model error does its worst.</summary>
    private const double MaxLostShare = 0.01;

    /// <param name="logEvidence">Of all the samples.</param>
    /// <param name="left">Each peak without samples: the most that its log evidence could be, where it is, and why it was left.</param>
    public static Finding Of(double logEvidence, IReadOnlyList<(double LogEvidence, string Place, string Cause)> left)
    {
        var odds = left.Sum(peak => Math.Exp(peak.LogEvidence - logEvidence));
        var share = 1 - 1 / (1 + odds);
        var (_, place, cause) = left.OrderByDescending(peak => peak.LogEvidence).FirstOrDefault();
        return new(
            new SelfCheck("peak_loss", share, MaxLostShare, "The most of the posterior that the peaks without samples could hold."),
            $"Up to {share:P0} of the posterior may lie in peaks that have no samples. The highest is at {place}. {cause}");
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
