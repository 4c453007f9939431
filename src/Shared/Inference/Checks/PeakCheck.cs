using System.Numerics;
using MathNet.Numerics.LinearAlgebra;
using Wavemend.Inference.Corrections;
using Wavemend.Inference.Geometry;
using Wavemend.Inference.Jobs;
using Wavemend.Inference.Sampling;
using Wavemend.Numerics;
using Wavemend.Numerics.Algebra;
using Wavemend.Waveforms.Noise;

namespace Wavemend.Inference.Checks;

/// <summary>Whether a peak explains the data. Every other step is local, and can describe a wrong peak perfectly.</summary>
internal static class PeakCheck
{
    /// <summary>A wrong peak drifts out of phase over a few of these, and each adds only some 2d degrees of freedom.</summary>
    private const int StretchCount = 8;

    /// <summary>A direction with less than this share of a stretch's largest eigenvalue is finite-difference noise.</summary>
    private const double LeastEigenvalueShare = 1e-8;

    /// <summary>In standard deviations of Gaussian noise.</summary>
    private const double Significance = 5;

    /// <summary>
    /// Judges (χ² − n)/√(2n), where χ² is the residual's power in the complex span of the tangents, stretch by stretch of time. At the
    /// right peak no stretch can be fitted better alone than noise allows.
    /// </summary>
    /// <param name="modelIsGood">Whether the correction is known well enough to rule it out as the cause of a misfit.</param>
    public static Finding Of(CorrectedModel model, double[] data, Peak peak, bool modelIsGood)
    {
        var powers = Powers(model, data, peak);
        double Misfit(double variance) => (powers.Sum() / variance - 2 * powers.Length) / Math.Sqrt(4 * powers.Length);

        // Noise that is stronger than assumed is no wrong peak. Its own check refuses the job.
        var misfit = Misfit(Misfit(1) > Significance ? new NoiseLevelCheck(model.Space, data, peak.Waveform).Excess : 1);
        var check = new SelfCheck(
            "peak_misfit",
            misfit,
            Significance,
            "How much better parts of the signal could be fitted alone than together, in σ of the noise.");
        return new(check, modelIsGood
            ? $"The candidate is on a wrong peak: its best fit leaves signal in the data, at {misfit:F0}σ. Search again for the source; "
                + "a glitch or a second source that overlaps it looks the same."
            : $"The best fit leaves signal in the data, at {misfit:F0}σ: "
                + "either the correction is unfinished or the candidate is on a wrong peak.");
    }

    /// <summary>It makes tangents of its own, so that each can be let go once it is in order of time.</summary>
    private static double[] Powers(CorrectedModel model, double[] data, Peak peak)
    {
        var (space, tangents) = (model.Space, model.Surface.Tangents(peak.Centre, peak.Frame));
        Threads.For(tangents.Length, k => tangents[k] = space.InTime(tangents[k]));
        var ordered = Threads.Map([peak.Waveform, InBand(space.Whitening.Layout, data - peak.Waveform)], space.InTime);
        return [.. Threads.Map(Stretches.OfEqualPower(ordered[0], StretchCount), stretch => PowersAlong(tangents, ordered[1], stretch))
            .SelectMany(part => part)];
    }

    /// <summary>Clears the bins beside the band. A signal that goes on there is in the data and in no template.</summary>
    private static double[] InBand(WhitenedLayout layout, double[] residual)
    {
        for (var start = 0; start < residual.Length; start += 2 * layout.Bins)
        {
            var channel = residual.AsSpan(start, 2 * layout.Bins);
            channel[..(2 * layout.Band.Start)].Clear();
            channel[(2 * layout.Band.End)..].Clear();
        }

        return residual;
    }

    /// <summary>
    /// The residual's power along each independent complex direction of the tangents. Each is χ² with two degrees of freedom.
    /// </summary>
    private static double[] PowersAlong(double[][] tangents, double[] residual, Range stretch)
    {
        var gram = Matrix<Complex>.Build.Dense(
            tangents.Length, tangents.Length, (i, j) => Stretches.Overlap(tangents[i], tangents[j], stretch));
        var overlaps = MathNet.Numerics.LinearAlgebra.Vector<Complex>.Build.Dense(
            [.. tangents.Select(tangent => Stretches.Overlap(tangent, residual, stretch))]);
        var eigen = gram.Evd(Symmetricity.Hermitian);
        var least = LeastEigenvalueShare * eigen.EigenValues.Max(value => value.Real);
        return [.. eigen.EigenVectors.ConjugateTransposeThisAndMultiply(overlaps).Zip(eigen.EigenValues)
            .Where(pair => pair.Second.Real > least)
            .Select(pair => Math.Pow(pair.First.Magnitude, 2) / pair.Second.Real)];
    }
}
