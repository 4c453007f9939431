using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.InteropServices;
using MathNet.Numerics.Statistics;
using Wavemend.Faults;
using Wavemend.Waveforms.Noise;

namespace Wavemend.Observations;

/// <summary>
/// Compares the data's noise with the density that is claimed for it: a wrong density gives a posterior of the wrong width, and
/// nothing else would show it. Noise-free data and loud signals are not at fault, and pass.
/// </summary>
internal static class NoiseCheck
{
    /// <summary>A variance off by this factor is refused. It lies below 2, the commonest slip, and changes error bars by a fifth.</summary>
    private const double Far = 1.4;

    private const double Close = 1.1;

    /// <summary>Beyond a signal-to-noise ratio of 1e7, double precision no longer resolves a unit of log-likelihood.</summary>
    private const double MostPower = 1e14;

    /// <summary>An ASD and its PSD lie some twenty orders of magnitude apart. No slip of convention comes near this.</summary>
    private const double Orders = 1e10;

    /// <summary>Bins up to this far apart agree in phase only if the power lies within a fiftieth of the window from its ends.</summary>
    private const int EdgeLags = 16;

    /// <summary>Power at the window's ends is no signal if it is this many times that of the whole template.</summary>
    private const double LeakFactor = 10;

    /// <summary>Whether the noise, if there is any, follows the densities over the whole band but for what a signal may add.</summary>
    public static bool FitsClosely(Observation observation)
    {
        var data = WithoutTaper(observation, observation.WhitenedData());
        return Power(data) is >= 1 and <= MostPower && Levels(observation, data, []).All(levels =>
            !levels.Any(level => level.IsBelow(Close)) && 4 * levels.Count(level => level.IsAbove(Close)) <= levels.Count);
    }

    /// <param name="template">Makes the expected signal. It is called only if the data alone leave a doubt.</param>
    /// <exception cref="InvalidInputException">The variance of the whitened noise is far from 1.</exception>
    public static void Require(Observation observation, Func<Complex[]> template)
    {
        var data = WithoutTaper(observation, observation.WhitenedData());
        if (Power(data) is not (>= 1 and <= MostPower) and var power)
        {
            throw new InvalidInputException([Fault(observation, "the whitened data have", power / data.Length)]);
        }

        if (observation.Sampling is { TaperFraction: 0 })
        {
            RefuseLeakage(observation, data, template);
        }

        if (Levels(observation, data, []).All(levels => levels.Count > 0 && !IsFar(levels)))
        {
            return;
        }

        InvalidInputException.ThrowIfAny([.. Levels(observation, data, Whiten(observation, template())).Zip(observation.Data.Channels)
            .Where(channel => IsFar(channel.First))
            .Select(channel =>
                Fault(observation, $"whitened channel {channel.Second} has", channel.First.Select(level => level.Variance).Median()))]);
    }

    /// <summary>
    /// Without a taper, a drift or strong slow noise leaves a jump between the last sample and the first. Its spectrum is smooth, so
    /// no stretch looks like noise, and a job would spend its calls only to blame a wrong peak.
    /// </summary>
    private static void RefuseLeakage(Observation observation, double[] data, Func<Complex[]> template)
    {
        // Σ Re(x_k* x_(k+m)) weighs the power at time t by cos(2πmt/T). In the mean over m, only the ends are left.
        var atEnds = Enumerable.Range(1, EdgeLags)
            .Average(lag => 2 * lag < data.Length ? TensorPrimitives.Dot<double>(data.AsSpan(2 * lag), data.AsSpan(..^(2 * lag))) : 0);
        if (atEnds > data.Length && 2 * atEnds > Power(data)
            && Power(Whiten(observation, template())) is > 0 and var signal && atEnds > LeakFactor * signal)
        {
            throw new InvalidInputException(
                "taper",
                $"the whitened data have a variance of {Power(data) / data.Length:G3}, mostly at the ends of the window",
                "Most likely a drift or strong noise leaks in from outside the band: add --taper 0.1. Else the estimate is far too faint.");
        }
    }

    private static bool IsFar(IReadOnlyList<NoiseLevel> levels) =>
        2 * levels.Count(level => level.IsAbove(Far) || level.IsBelow(Far)) > levels.Count;

    private static InputFault Fault(Observation observation, string subject, double variance)
    {
        static bool Near(double value, double target) => Math.Abs(Math.Log(value / target)) < Math.Log(Close);

        var fix = variance switch
        {
            0 => "The data hold neither noise nor a signal: check the file.",
            < 1 / Orders => "Most likely an ASD was given as a PSD: square it, or pass its file with --asd. Else check the data's units.",
            > Orders or double.NaN =>
                "Most likely a PSD was given as an ASD (pass its file with --psd), or the data have other units or a bad value.",
            _ when Near(variance, 2) => "Most likely the density is two-sided: double it.",
            _ when Near(variance, 0.3) =>
                "Most likely the curve is a sky-averaged sensitivity: give the channel's noise, which is 3/10 of it.",
            _ when observation.Sampling is null =>
                "Check that the spectrum is dt × rfft(samples), and that the density is one-sided and its own.",
            _ => "Check that the density is one-sided and the data's own. If strong noise leaks in from outside the band, add --taper 0.1.",
        };
        return new("noise", $"with {observation.NoiseSource}, {subject} a variance of {variance:G3} instead of 1", fix);
    }

    private static double Power(double[] whitened) => TensorPrimitives.SumOfSquares<double>(whitened);

    private static double[] Whiten(Observation observation, Complex[] template) =>
        WithoutTaper(observation, observation.Whitening.Whiten(template));

    /// <summary>A Tukey taper keeps 1 − 5α/8 of the noise's power, which this puts back.</summary>
    private static double[] WithoutTaper(Observation observation, double[] vector)
    {
        TensorPrimitives.Divide(vector, Math.Sqrt(1 - 5 * (observation.Sampling?.TaperFraction ?? 0) / 8), vector);
        return vector;
    }

    private static IEnumerable<IReadOnlyList<NoiseLevel>> Levels(Observation observation, double[] data, double[] template)
    {
        var bins = observation.Data.Grid.Bins;
        ReadOnlySpan<Complex> Channel(double[] vector, int c) =>
            vector.Length == 0 ? [] : MemoryMarshal.Cast<double, Complex>(vector.AsSpan()).Slice(c * bins, bins);

        return observation.Data.Channels.Select((_, c) => NoiseLevel.Measure(Channel(data, c), Channel(template, c)));
    }
}
