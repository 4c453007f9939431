using System.Numerics;
using MathNet.Numerics.Statistics;
using Wavemend.Inference.Jobs;
using Wavemend.Inference.Probing;
using Wavemend.Runtime.Planning;
using Wavemend.Waveforms.Models;

namespace Wavemend.Cli.Probing;

/// <summary>One side of a candidate, as <c>check-model</c> found it.</summary>
/// <param name="SecondsPerCall">The median, which leaves out the warming up of the first call.</param>
internal sealed record ModelFigures(string Model, string Version, double SecondsPerCall, int SideBySide, ModelProbe Probe);

/// <summary>What <c>check-model</c> found, and what of it would spoil a job.</summary>
internal sealed record ModelReport(ModelFigures Approximate, ModelFigures Accurate, IReadOnlyList<string> Warnings)
{
    /// <summary>The recipe takes slopes of the approximate model over 0.02σ. Noise of this size spoils them by a few per cent.</summary>
    private const double ApproximateNoiseLimit = 1e-3;

    /// <summary>A fifth of the error that the recipe's self-check allows, which leaves the rest for what it learns.</summary>
    private const double AccurateNoiseLimit = 0.05;

    /// <summary>Below this, a signal is not told from noise.</summary>
    private const double FaintSnr = 5;

    /// <summary>
    /// A best fit has ⟨x|h⟩/|h| = |h| up to noise of 1. The limit is this many σ, and a tenth of |h| for a rough estimate.
    /// </summary>
    private const double MatchSigmas = 4, MatchShare = 0.1;

    /// <exception cref="WaveformException">A model fails at or next to the estimate.</exception>
    public static ModelReport Of(AssembledJob assembled, Action<StageProgress> report, CancellationToken cancellation)
    {
        var (templates, models) = (assembled.Job.Templates, assembled.Plan.Models);
        var whitening = templates.Whitening;
        var spectrum = new Complex[assembled.Layout.SpectrumLength];

        report(new("Choosing steps with the approximate model"));
        var line = ProbeLine.Find(templates.Parameters, assembled.Job.Start, point => Call(templates.Approximate, point).Waveform);
        var approximate = Measure("approximate", models.Approximate.Model, templates.Approximate);
        var accurate = Measure("accurate", models.Accurate.Model, assembled.Accurate);
        return new(
            approximate,
            accurate,
            [
                .. line.Inert.Select(name => $"A small step in {name} does not change the approximate waveform. Is it unused, or rounded?"),
                .. Flaws("approximate", approximate.Probe, ApproximateNoiseLimit),
                .. Flaws("accurate", accurate.Probe, AccurateNoiseLimit),
                .. Mismatches(approximate.Probe, accurate.Probe),
            ]);

        (double[] Waveform, double Seconds) Call(IWaveformGenerator generator, double[] point)
        {
            cancellation.ThrowIfCancellationRequested();
            var began = Machine.Clock.GetTimestamp();
            generator.Generate(point, spectrum);
            var seconds = Machine.Clock.GetElapsedTime(began).TotalSeconds;
            return (whitening.Whiten(spectrum), seconds);
        }

        ModelFigures Measure(string side, IWaveformModel model, IWaveformGenerator generator)
        {
            var times = new List<double>();
            var probe = ModelProbe.Measure(Timed, line, assembled.Job.Data);
            return new(model.Name, model.Version, times.Median(), generator.Concurrency, probe);

            double[] Timed(double[] point)
            {
                report(new($"Calling the {side} model", times.Count, ModelProbe.Calls));
                var (waveform, seconds) = Call(generator, point);
                times.Add(seconds);
                return waveform;
            }
        }
    }

    private static IEnumerable<string> Flaws(string side, ModelProbe probe, double noiseLimit)
    {
        if (probe.RepeatError > noiseLimit)
        {
            yield return $"The {side} model gave two waveforms {probe.RepeatError:G2}σ apart for one point (limit {noiseLimit}). "
                + "Fix its random seed, and keep nothing from one call to the next.";
        }
        else if (probe.Roughness > noiseLimit)
        {
            yield return $"The {side} model is rough by {probe.Roughness:G2}σ (limit {noiseLimit}). "
                + "Tighten its tolerances, use float64, and make choices such as the number of harmonics once, at 'reference'. "
                + "An origin of phase or time that turns fast with the parameters looks the same, and a job can learn that.";
        }

        if (probe.Snr < FaintSnr)
        {
            yield return $"The {side} waveform has a signal-to-noise ratio of only {probe.Snr:G2}. "
                + "Check its units (1/Hz in frequency), the distance and the band.";
        }
    }

    private static IEnumerable<string> Mismatches(ModelProbe approximate, ModelProbe accurate)
    {
        if (Math.Abs(approximate.MatchedSnr - approximate.Snr) > MatchSigmas + MatchShare * approximate.Snr)
        {
            yield return $"The data show {approximate.MatchedSnr:G3} of the approximate waveform's {approximate.Snr:G3}, "
                + "so the estimate is not a best fit. Check it, the origin of time, and the sign in the Fourier transform.";
        }

        // The accurate waveform may be out of phase at the estimate: that is the error to be mended. Its size must still be about right.
        if (accurate.Snr > 2 * approximate.Snr || approximate.Snr > 2 * accurate.Snr)
        {
            yield return $"The two waveforms differ in size: {approximate.Snr:G3} and {accurate.Snr:G3}. Check their units.";
        }
    }
}
