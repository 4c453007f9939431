using Wavemend.Inference.Priors;
using Wavemend.Numerics.Algebra;
using Wavemend.Waveforms.Emri;
using Wavemend.Waveforms.Signals;

namespace Wavemend.Fixtures;

/// <summary>The last weeks of a heavy EMRI: the features of a long one, at a tenth of the cost.</summary>
internal static class ShortEmri
{
    public const string Intrinsic = "M mu a p0 e0 Y0";

    public static Injection Source { get; } = new(
        new EmriModel(),
        Band(2e6, 3.6e-3, 8e-3),
        [1e6, 30, 0.9, 6.1, 0.15, 0.54, 1, 0.4, 3.9, 0.8, 2.8, 2, 3, 3.5],

        // Turning the signs of both a and Y0 leaves the waveform as it is. A prograde prior keeps one of those two peaks.
        [.. Flat(Intrinsic).Select(free => free.Item1 == "a" ? ("a", new UniformPrior(0, 0.99)) : free)])
    {
        ApproximateOptions = """{"sample_step_s": 40, "blend_4pn": 0.003}""",
        AccurateOptions = """{"sample_step_s": 40}""",
    };

    public static FrequencyGrid Band(double seconds, double lowHz, double highHz) =>
        new(seconds, (int)(lowHz * seconds), (int)((highHz - lowHz) * seconds));

    public static (string, Prior)[] Flat(string names) => [.. names.Split(' ').Select(name => (name, (Prior)null))];

    /// <summary>The same source at the distance that gives this signal-to-noise ratio.</summary>
    public static Injection AtSnr(this Injection source, double snr)
    {
        var (trial, distance) =
            (source.AtTruth(), source.Model.Parameters.Index().Single(parameter => parameter.Item.Name == "dist").Index);
        var now = trial.Space.Whitening.Whiten(trial.Accurate(trial.Truth)).Norm;
        return source with { Values = source.Values.With(distance, source.Values[distance] * now / snr) };
    }
}
