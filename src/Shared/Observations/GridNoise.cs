using Wavemend.Contracts.Candidates;
using Wavemend.Contracts.Observations;
using Wavemend.Waveforms.Noise;
using Wavemend.Waveforms.Signals;

namespace Wavemend.Observations;

/// <summary>The one-sided noise density of every bin, in 1/Hz, laid out as <see cref="Spectrum.Values"/>.</summary>
/// <param name="Source">Where it came from, in words.</param>
/// <param name="Observable">What it says that it is the noise of.</param>
internal sealed record GridNoise(double[] Values, string Source, string? Observable = null)
{
    /// <summary>A table's end may fall short of the band by this ratio, as it does when its frequencies are rounded.</summary>
    private const double EndSlack = 1e-4;

    /// <summary>The densities of a built-in or a tabulated curve.</summary>
    /// <param name="choice">Null takes the default curve.</param>
    public static GridNoise Of(NoiseChoice? choice, FrequencyGrid grid, IReadOnlyList<string> channels)
    {
        if (choice is TabulatedNoise table)
        {
            return new(
                OnGrid(grid, [.. channels.Select(channel => Curve(table, channel, grid))]), "the given noise table", table.Observable);
        }

        var name = (choice as NamedNoise)?.Name ?? NoiseCurves.Default;
        if (name == NamedNoise.Welch)
        {
            throw new InvalidInputException(
                "noise", "a Welch estimate needs a recorded time series", "Name a curve, or give one with --psd or --asd.");
        }

        var curves = channels.Select(channel => NoiseCurves.Of(name, channel, grid.DurationSeconds)).ToList();
        return new(OnGrid(grid, [.. curves.Select(curve => curve.Total)]), $"the noise curve '{name}'", curves[0].Observable);
    }

    public static GridNoise Estimate(Welch welch, FrequencyGrid grid, IReadOnlyList<ChannelColumns> channels, Range rows)
    {
        var values = OnGrid(
            grid, [.. channels.Select(channel => (Func<double, double>)welch.Estimate(channel.Real.Values.AsSpan(rows), grid.HighHz).At)]);
        return Array.FindIndex(values, value => !double.IsNormal(value)) is var bad and >= 0
            ? throw new InvalidInputException(
                channels[bad / grid.Bins].Name,
                "the channel holds no noise to estimate",
                "Name a curve under noise, or give one with --psd or --asd.")
            : new(values, $"a Welch estimate from {welch.Segments} segments of {welch.SegmentSeconds:G6} s");
    }

    private static Func<double, double> Curve(TabulatedNoise table, string channel, FrequencyGrid grid)
    {
        var (low, high) = (table.FrequencyHz[0], table.FrequencyHz[^1]);
        if (grid.LowHz < low * (1 - EndSlack) || grid.HighHz > high * (1 + EndSlack))
        {
            throw new InvalidInputException(
                "noise",
                $"the curve runs from {low} to {high} Hz, but the band from {grid.LowHz} to {grid.HighHz} Hz",
                "Extend the noise curve, or narrow the band with --band.");
        }

        var densities = table.Densities.GetValueOrDefault(channel) ?? table.Densities.GetValueOrDefault(TabulatedNoise.EveryChannel)
            ?? throw new InvalidInputException(
                "noise",
                $"the table has no density for channel {channel}",
                $"Add a column {channel}_psd, or give one curve for all channels.");
        return new TabulatedCurve(table.FrequencyHz, densities).At;
    }

    private static double[] OnGrid(FrequencyGrid grid, Func<double, double>[] curves)
    {
        var values = new double[curves.Length * grid.Bins];
        for (var i = 0; i < values.Length; i++)
        {
            var (channel, k) = Math.DivRem(i, grid.Bins);
            values[i] = channel > 0 && curves[channel] == curves[0] ? values[k] : curves[channel](grid.FrequencyHz(k));
        }

        return values;
    }
}
