using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;
using Wavemend.Inference.Geometry;
using Wavemend.Inference.Jobs;
using Wavemend.Inference.Sampling;
using Wavemend.Numerics.Algebra;

namespace Wavemend.Inference.Checks;

/// <summary>Whether the posterior leaves by one end of a period and comes back at the other, where no sampler would follow it.</summary>
internal static class SeamCheck
{
    /// <summary>In periods from the ridge: the outer fifth of a <see cref="PeriodCell"/>.</summary>
    private const double Rim = 0.4;

    /// <summary>A waveform that moves less than this within the prior leaves a sampler free to cross from end to end.</summary>
    private const double LeastBarrier = 6;

    /// <summary>The two ends of a prior meet if their waveforms differ by less than this share of the barrier between them.</summary>
    private const double MeetingShare = 0.05;

    /// <summary>Where in the prior the barrier is measured: the golden section, at which no harmonic of a period repeats.</summary>
    private const double Inside = 0.382;

    /// <param name="keptInCell">Whether the sampler was held within the posterior's cell, so that it loses what passes the rim.</param>
    public static Finding Of(Posterior posterior, IReadOnlyList<double[]> samples, bool keptInCell = true)
    {
        var (cell, names) = (posterior.Cell, posterior.Parameters.Parameters);
        var atRims = cell.Phases.Where(phase => keptInCell && phase.IsNarrow).Select(phase => (
            Share: samples.Count(point => Math.Abs(cell.Turns(phase, point)) > Rim) / Math.Max(samples.Count, 1.0),
            Complaint: $"The posterior winds round {names[phase.Index].Name} along a ridge that bends or spreads too much to be "
                + "followed. Narrow the priors of the other parameters, or fix that one."));
        var atEnds = names.Select((parameter, j) => (
            Share: BeyondThePrior(posterior, j, samples.Column(j)),
            Complaint: $"The posterior passes one end of the prior of {parameter.Name} and goes on at the other, where the waveform "
                + $"repeats. Give {parameter.Name} a periodic prior over one whole period."));
        var (share, complaint) = atEnds.Concat(atRims).MaxBy(seam => seam.Share);
        return new(
            new SelfCheck(
                "seam_loss", share, EdgeCheck.MaxLostShare, "The share of the posterior that may be lost where a period wraps round."),
            complaint);
    }

    /// <summary>By the Fisher width, the mass that would enter the far end of a prior that is not periodic, if its ends meet.</summary>
    private static double BeyondThePrior(Posterior posterior, int j, double[] sampled)
    {
        var (parameters, centre) = (posterior.Parameters, posterior.Peak.Centre);
        var (low, high, period) = (parameters.Prior.Low[j], parameters.Prior.High[j], parameters.Parameters[j].Valid.Period);
        var gap = Math.Max(0, period - (high - low) ?? 0);
        var share = Normal.CDF(0, posterior.Peak.Frame.Sigmas[j], -Math.Min(centre[j] - low, high - centre[j]) - gap);

        // Where the waveform is stationary in a parameter, the Fisher width is far more than the posterior's.
        var staysInside = Math.Min(sampled.Min() - low, high - sampled.Max()) > sampled.StandardDeviation();
        if (share < EdgeCheck.MaxLostShare || staysInside)
        {
            return 0;
        }

        var twin = parameters.Valid.Clamp(posterior.Model.Correction.Twin(centre));
        double[]? At(double value) => posterior.Model.Space.Approximate.TryAt(twin.With(j, value));
        return At(low) is { } first && At(high) is { } last && At(double.Lerp(low, high, Inside))?.DistanceTo(first) is { } barrier
            && barrier > LeastBarrier && (period is not null || first.DistanceTo(last) < MeetingShare * barrier)
            ? share
            : 0;
    }
}
