using Wavemend.Faults;

namespace Wavemend.Waveforms.Noise;

/// <summary>The named one-sided noise densities S(f) of one channel, in 1/Hz.</summary>
/// <remarks>
/// Robson, Cornish and Liu (2019, arXiv:1803.01944). These are channel noises: the sky-averaged sensitivity is 10/3 times
/// larger, and would count the response twice with a model that applies the antenna pattern.
/// </remarks>
internal static class NoiseCurves
{
    public const string Default = "lisa";

    private const string WithConfusion = "lisa-confusion";
    private const double ArmLengthMetres = 2.5e9;
    private const double TransferFrequencyHz = 0.01909;

    /// <summary>The published fits of the Galactic foreground, which fades as a longer mission resolves more binaries.</summary>
    private static readonly ConfusionFit[] ConfusionFits =
    [
        new(0.5, 0.133, 243, 482, 917, 2.58e-3),
        new(1, 0.171, 292, 1020, 1680, 2.15e-3),
        new(2, 0.165, 299, 611, 1340, 1.73e-3),
        new(4, 0.138, -221, 521, 1680, 1.13e-3),
    ];

    public static IReadOnlyList<string> Names { get; } = [Default, WithConfusion];

    /// <summary>The curve of this name, as a function of frequency in Hz, for data of this duration.</summary>
    public static Func<double, double> Named(string name, double durationSeconds) => name switch
    {
        Default => Instrument,
        WithConfusion => InstrumentAndConfusion(durationSeconds),
        _ => throw new InvalidInputException("noise", $"there is no noise curve '{name}'", Spelling.Suggest(name, Names)),
    };

    private static double Instrument(double f)
    {
        var y = f / TransferFrequencyHz;
        var metrology = Math.Pow(1.5e-11, 2) * (1 + Math.Pow(2e-3 / f, 4));
        var acceleration = Math.Pow(3e-15, 2) * (1 + Math.Pow(4e-4 / f, 2)) * (1 + Math.Pow(f / 8e-3, 4));
        var displacement = metrology + 2 * (1 + Math.Pow(Math.Cos(y), 2)) * acceleration / Math.Pow(2 * Math.PI * f, 4);
        return displacement * (1 + 0.6 * y * y) / (ArmLengthMetres * ArmLengthMetres);
    }

    /// <summary>Uses the fit whose duration is nearest in ratio.</summary>
    private static Func<double, double> InstrumentAndConfusion(double durationSeconds)
    {
        var fit = ConfusionFits.MinBy(fit => Math.Abs(Math.Log(fit.Years * Seconds.PerYear / durationSeconds)))!;
        return f => Instrument(f) + Confusion(f, fit);
    }

    /// <summary>The factor 3/10 turns a sensitivity into a channel noise.</summary>
    private static double Confusion(double f, ConfusionFit fit)
    {
        var cutOff = 1 + Math.Tanh(fit.Gamma * (fit.KneeHz - f));

        // Far above the knee the exponential overflows, where the cut-off has long been exactly zero.
        return cutOff == 0
            ? 0
            : 0.3 * 9e-45 * Math.Pow(f, -7.0 / 3) * Math.Exp(-Math.Pow(f, fit.Alpha) + fit.Beta * f * Math.Sin(fit.Kappa * f)) * cutOff;
    }

    private sealed record ConfusionFit(double Years, double Alpha, double Beta, double Kappa, double Gamma, double KneeHz);
}
