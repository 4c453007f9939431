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

    /// <summary>Whether the noise, if there is any, follows the densities over the whole band but for what a signal may add.</summary>
    public static bool FitsClosely(Observation observation)
    {
        var data = observation.WhitenedData();
        return Power(data) is >= 1 and <= MostPower && Levels(observation, data, []).All(levels =>
            !levels.Any(level => level.IsBelow(Close)) && 4 * levels.Count(level => level.IsAbove(Close)) <= levels.Count);
    }

    /// <summary>Whether some stretch of the band has far more noise than the density says, beyond what a signal explains.</summary>
    public static bool IsFarAboveAnywhere(Observation observation, Complex[] template) =>
        Levels(observation, observation.WhitenedData(), observation.Whitening.Whiten(template))
            .Any(levels => levels.Any(level => level.IsAbove(Far)));

    /// <param name="template">Makes the expected signal. It is called only if the data alone leave a doubt.</param>
    /// <exception cref="InvalidInputException">The variance of the whitened noise is far from 1.</exception>
    public static void Require(Observation observation, Func<Complex[]> template)
    {
        var data = observation.WhitenedData();
        if (Power(data) is not (>= 1 and <= MostPower) and var power)
        {
            throw new InvalidInputException([Fault(observation, "the whitened data have", power / observation.Whitening.DegreesOfFreedom)]);
        }

        if (Levels(observation, data, []).All(levels => levels.Count > 0 && !IsFar(levels)))
        {
            return;
        }

        var expected = observation.Whitening.Whiten(template());
        InvalidInputException.ThrowIfAny([.. Levels(observation, data, expected).Zip(observation.Data.Channels)
            .Where(channel => IsFar(channel.First))
            .Select(channel =>
                Fault(observation, $"whitened channel {channel.Second} has", channel.First.Select(level => level.Variance).Median()))]);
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
            _ => "Check that the density is one-sided and the data's own, or estimate it from them with --noise welch.",
        };
        return new("noise", $"with {observation.NoiseSource}, {subject} a variance of {variance:G3} instead of 1", fix);
    }

    private static double Power(double[] whitened) => TensorPrimitives.SumOfSquares<double>(whitened);

    private static IEnumerable<IReadOnlyList<NoiseLevel>> Levels(Observation observation, double[] data, double[] template)
    {
        var layout = observation.Whitening.Layout;
        ReadOnlySpan<Complex> Channel(double[] vector, int c) => vector.Length == 0
            ? []
            : MemoryMarshal.Cast<double, Complex>(vector.AsSpan()).Slice(c * layout.Bins + layout.Band.Start, layout.Band.Count);

        return layout.Channels.Select((_, c) => NoiseLevel.Measure(Channel(data, c), Channel(template, c), layout.HeardShares(c)[0]));
    }
}
