using Wavemend.Faults;
using Wavemend.Waveforms.Signals;

namespace Wavemend.Waveforms.Noise;

/// <summary>A built-in curve for one channel: one-sided densities in 1/Hz, as functions of frequency in Hz.</summary>
/// <param name="Foreground">The unresolved Galactic binaries, on average over the year. Null if the curve leaves them out.</param>
/// <param name="Observable">What it is the noise of.</param>
internal sealed record NoiseCurve(Func<double, double> Instrument, Func<double, double>? Foreground, string Observable)
{
    public Func<double, double> Total => Foreground is null ? Instrument : f => Instrument(f) + Foreground(f);
}

/// <summary>The named noise curves: one for each instrument and observable, without and with the Galactic foreground.</summary>
/// <remarks>
/// Strain and the foreground follow Robson, Cornish and Liu (2019, arXiv:1803.01944). These are channel noises: the sky-averaged
/// sensitivity is 10/3 times larger, and would count the response twice with a model that applies the antenna pattern.
/// </remarks>
internal static class NoiseCurves
{
    public const string Default = "lisa";

    /// <summary>The ending of the names that include the foreground.</summary>
    public const string WithConfusion = "-confusion";

    private const double ArmLengthMetres = 2.5e9;
    private const double TransferFrequencyHz = 0.01909;

    /// <summary>The mission's requirements.</summary>
    private static readonly LinkNoise Required = new(1.5e-11, 3e-15);

    /// <summary>A generation of 0 stands for strain.</summary>
    private static readonly (string Name, int Generation, LinkNoise Links)[] Instruments =
        [(Default, 0, Required), ("lisa-tdi1", 1, Required), ("lisa-tdi2", 2, Required), ("sangria", 1, new(7.9e-12, 2.4e-15))];

    /// <summary>The published fits of the Galactic foreground, which fades as a longer mission resolves more binaries.</summary>
    private static readonly ConfusionFit[] ConfusionFits =
    [
        new(0.5, 0.133, 243, 482, 917, 2.58e-3),
        new(1, 0.171, 292, 1020, 1680, 2.15e-3),
        new(2, 0.165, 299, 611, 1340, 1.73e-3),
        new(4, 0.138, -221, 521, 1680, 1.13e-3),
    ];

    public static IReadOnlyList<string> Names { get; } = [.. Instruments.SelectMany(one => new[] { one.Name, one.Name + WithConfusion })];

    /// <summary>The names for a generation of TDI, or for either if it is null. Each curve comes first with its foreground.</summary>
    public static IReadOnlyList<string> OfTdi(int? generation) =>
    [
        .. Instruments.Where(one => one.Generation > 0 && one.Generation == (generation ?? one.Generation))
            .SelectMany(one => new[] { one.Name + WithConfusion, one.Name }),
    ];

    /// <summary>The whole density of a curve of strain, for data of this duration.</summary>
    public static Func<double, double> Named(string name, double durationSeconds) => Of(name, "I", durationSeconds).Total;

    /// <summary>The curve of this name for one channel of data of this duration. Strain has one curve for all channels.</summary>
    public static NoiseCurve Of(string name, string channel, double durationSeconds)
    {
        if (!Names.Contains(name))
        {
            throw new InvalidInputException("noise", $"there is no noise curve '{name}'", Spelling.Suggest(name, Names));
        }

        var (plainName, generation, links) = Array.Find(Instruments, one => name == one.Name || name == one.Name + WithConfusion);
        var foreground = name == plainName ? null : Foreground(durationSeconds);
        if (generation == 0)
        {
            return new(StrainInstrument, foreground, "strain");
        }

        if (!TdiChannels.Correlated.Contains(channel) && !TdiChannels.Independent.Contains(channel))
        {
            throw new InvalidInputException(
                "noise",
                $"'{name}' is the noise of TDI, which has no channel '{Quote.Short(channel)}'",
                $"Name the channels X, Y, Z or A, E, T. For strain, take the curve '{Default}'.");
        }

        var tdi = new TdiNoise(channel, generation, links);
        return new(tdi.Instrument, foreground is null ? null : f => tdi.Response(f) * foreground(f), TdiChannels.Observable(generation));
    }

    private static double StrainInstrument(double f)
    {
        var y = f / TransferFrequencyHz;
        var displacement = Required.Metrology(f)
            + 2 * (1 + Math.Pow(Math.Cos(y), 2)) * Required.Acceleration(f) / Math.Pow(2 * Math.PI * f, 4);
        return displacement * (1 + 0.6 * y * y) / (ArmLengthMetres * ArmLengthMetres);
    }

    /// <summary>Uses the fit whose duration is nearest in ratio.</summary>
    private static Func<double, double> Foreground(double durationSeconds)
    {
        var fit = ConfusionFits.MinBy(fit => Math.Abs(Math.Log(fit.Years * Seconds.PerYear / durationSeconds)))!;
        return f => Confusion(f, fit);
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
