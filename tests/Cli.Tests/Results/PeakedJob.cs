using Wavemend.Cli.Results;
using Wavemend.Contracts.Results;
using Wavemend.Inference.Jobs;
using Wavemend.Inference.Priors;
using Wavemend.Numerics;

namespace Wavemend.Cli.Tests.Results;

/// <summary>A finished job with round peaks of width <see cref="Sigma"/>. Its first parameter is periodic, and the rest are flat.</summary>
internal sealed record PeakedJob(Outcome Outcome, string[] Names)
{
    public const double Sigma = 0.01;

    public JobResult Result => JobResult.From(
        "peaks",
        "0123456789abcdef0123456789abcdef",
        Outcome,
        [.. Names.Select((name, j) => new FreeParameter(new(name, -20, 20), j == 0 ? Period : new UniformPrior(-20, 20)))],
        Outcome.Peaks[0].ApproximateBestFit,
        new());

    private static Prior Period => new PeriodicPrior(0, Math.Tau);

    /// <param name="peaks">The approximate model's peaks lie <c>Bias</c> σ below these, in the first parameter.</param>
    public static PeakedJob Of(int samples, params (double[] Centre, double Weight, double ApproximateWeight, double Bias)[] peaks)
    {
        var random = new RandomStream(0, nameof(PeakedJob));
        double[] Moved(double[] centre, double[] sigmas) =>
            [.. centre.Select((value, j) => j == 0 ? (value + Sigma * sigmas[j] + Math.Tau) % Math.Tau : value + Sigma * sigmas[j])];
        double[][] Draw(double[] centre, double weight) =>
            [.. Enumerable.Range(0, (int)Math.Round(weight * samples)).Select(_ => Moved(centre, random.Gaussians(centre.Length)))];
        double[][] Shuffled(IEnumerable<double[]> points) => [.. points.OrderBy(_ => random.Gaussians(1)[0])];

        var outcomes = peaks.Select(peak => new PeakOutcome(
            peak.Weight > 0 ? PeakStatus.Corrected : PeakStatus.Negligible,
            peak.Weight,
            peak.ApproximateWeight,
            Moved(peak.Centre, [-peak.Bias, .. new double[peak.Centre.Length]]),
            AccurateCalls: 10)
        {
            BestFit = peak.Centre,
            Samples = Draw(peak.Centre, peak.Weight),
            Evidence = peak.Weight > 0 ? new(-1000 + Math.Log(peak.Weight), 0.02, -6000) : null,
        }).ToList();
        var outcome = new Outcome(Verdict.Trusted, "All is well.", 10 * peaks.Length, 2)
        {
            Samples = Shuffled(outcomes.SelectMany(peak => peak.Samples)),
            ApproximateSamples = Shuffled(outcomes.SelectMany(peak => Draw(peak.ApproximateBestFit, peak.ApproximateWeight))),
            Peaks = outcomes,
            Search = new(SearchExtent.ImagesAndLines, Starts: 1, Images: 512, Draws: 2000, PeaksFound: peaks.Length),
        };
        return new(outcome, [.. peaks[0].Centre.Select((_, j) => $"p{j}")]);
    }

    public void WriteTo(string folder) => ResultFolder.Write(folder, Result, Outcome.Samples, Outcome.ApproximateSamples);
}
