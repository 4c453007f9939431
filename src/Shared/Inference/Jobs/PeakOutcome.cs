namespace Wavemend.Inference.Jobs;

internal enum PeakStatus
{
    /// <summary>It has a correction of its own, and its share of the samples.</summary>
    Corrected,

    /// <summary>The measured model error could not raise it enough to matter. It has no samples.</summary>
    Negligible,

    /// <summary>It could matter, but it could not be corrected or sampled. The job is not trusted.</summary>
    Unresolved,
}

/// <summary>One peak of the posterior. Its points are in the order of the job's parameters, and inside the prior.</summary>
/// <param name="Weight">Its share of the corrected posterior: 0 unless it was corrected.</param>
/// <param name="ApproximateWeight">Its share of the approximate model's own posterior.</param>
/// <param name="ApproximateBestFit">The approximate model's best fit there.</param>
/// <param name="AccurateCalls">How many of the job's calls were made for it.</param>
internal sealed record PeakOutcome(
    PeakStatus Status, double Weight, double ApproximateWeight, double[] ApproximateBestFit, int AccurateCalls)
{
    /// <summary>The corrected model's best fit. Null if no accurate call was made there.</summary>
    public double[]? BestFit { get; init; }

    /// <summary>Its part of the job's evidence. Null if it was not sampled, or its sampler gave none.</summary>
    public Evidence? Evidence { get; init; }

    /// <summary>Those of the job's samples that are its own.</summary>
    public IReadOnlyList<double[]> Samples { get; init; } = [];
}

/// <summary>How far a job looked for the rest of its posterior.</summary>
internal enum SearchExtent
{
    /// <summary>At the user's starts, at the peak's images, near it, and along each parameter. The prior is too large for more.</summary>
    ImagesAndLines,

    /// <summary>All of that, and over the whole prior.</summary>
    WholePrior,
}

/// <param name="Starts">The estimate, and the further starts that the user gave.</param>
/// <param name="Images">How many images of peaks were tried.</param>
/// <param name="Draws">How many random points were tried, over the whole prior or near the peak.</param>
/// <param name="PeaksFound">Distinct peaks of the approximate model that are near its best in height, or took an accurate call.</param>
internal sealed record SearchOutcome(SearchExtent Extent, int Starts, int Images, int Draws, int PeaksFound);
