using Wavemend.Inference.Geometry;
using Wavemend.Inference.Jobs;
using Wavemend.Inference.Sampling;
using Wavemend.Inference.Sampling.Outlines;
using Wavemend.Inference.Search;
using Wavemend.Numerics;

namespace Wavemend.Inference.Auto.Joining;

/// <summary>The approximate model's own posterior over all its peaks. It shows the bias, and no verdict rests on it.</summary>
internal sealed class UncorrectedPeaks
{
    /// <summary>A lighter peak would not show in a plot.</summary>
    private const double SampledWeight = 0.01;

    private readonly WaveformSpace space;
    private readonly Job job;
    private readonly IReadOnlyList<PeakProgress> peaks;
    private readonly IReadOnlyList<FinishedPeak> finished;

    /// <summary>Outlines cost calls, so a peak has one only if its corrected form showed that it needs one.</summary>
    private readonly Outline?[] outlines;

    public UncorrectedPeaks(WaveformSpace space, Job job, IReadOnlyList<PeakProgress> peaks, IReadOnlyList<FinishedPeak> finished)
    {
        (this.space, this.job, this.peaks, this.finished) = (space, job, peaks, finished);
        outlines = [.. peaks.Select((peak, index) => EvaluationOf(index)?.UsesOutline == true ? OutlineOf(peak.Approximate) : null)];
        Weights = new ImportanceWeights([.. peaks.Zip(outlines, (peak, outline) =>
            peak.Approximate.LogEvidence(space.Parameters) + (outline?.LogExcessMass ?? 0))]).Shares;
    }

    /// <summary>Of each peak, by Laplace's approximation.</summary>
    public double[] Weights { get; }

    /// <summary>No samples if one of the peaks cannot be sampled.</summary>
    public (double[][] Points, bool IsRough) Sample(RandomStream random)
    {
        int[] sampled = [.. Enumerable.Range(0, peaks.Count).Where(index => Weights[index] >= Math.Min(SampledWeight, Weights.Max()))];
        var territories =
            new Territories([.. sampled.Select(index => outlines[index] ?? Bare(peaks[index].Approximate))], space.Parameters);
        var samples = sampled.Select((index, place) =>
        {
            var (centre, frame, _) = peaks[index].Approximate;
            var tails = outlines[index] is null ? null : territories.Outlines[place];
            return ApproximatePosterior.Sample(
                space, job.Data, centre, frame, EvaluationOf(index)?.Site, job.Settings.Seed, tails, territories.Of(place));
        }).ToList();
        var total = sampled.Sum(index => Weights[index]);
        double[] shares = [.. sampled.Select(index => Weights[index] / total)];
        var parts = Mixing.Parts(samples.ConvertAll(peak => peak.Points), shares, ApproximatePosterior.SampleCount);
        return (Mixing.Shuffled(parts, random), samples.Exists(peak => peak.IsRough));
    }

    private static Outline Bare(FoundPeak peak) => new([new(0, [new(peak.Centre, peak.Frame, 0)])], new double[peak.Centre.Length]);

    private PeakEvaluation? EvaluationOf(int index) => finished.FirstOrDefault(peak => peak.Index == index)?.Evaluation;

    private Outline OutlineOf(FoundPeak peak)
    {
        var list = new PeakList(space, job.Data, peaks.Select(known => known.Approximate));
        return Outlining.Of(space, job.Data, peak.Centre, new double[peak.Centre.Length], peak.Frame, rise => list.Belongs(rise, peak));
    }
}
