using Wavemend.Contracts.Candidates;
using Wavemend.Waveforms.Noise;
using Wavemend.Waveforms.Signals;

namespace Wavemend.Observations;

/// <summary>The one-sided noise density of every bin, in 1/Hz, laid out as <see cref="Spectrum.Values"/>.</summary>
/// <param name="Source">Where it came from, in words.</param>
/// <param name="Observable">What it says that it is the noise of.</param>
internal sealed record GridNoise(double[] Values, string Source, string? Observable = null)
{
    /// <summary>The densities of a built-in or a tabulated curve.</summary>
    /// <param name="choice">Null takes the default curve.</param>
    public static GridNoise Of(NoiseChoice? choice, FrequencyGrid grid, IReadOnlyList<string> channels)
    {
        if (choice is { Changes: true })
        {
            throw new InvalidInputException(
                "noise", "it changes with time, and the data are a spectrum", "Give a time series (--step), or a steady curve.");
        }

        if (choice is TabulatedNoise table)
        {
            var tables = channels.Select(channel => NoiseTable.Surface(table, channel, grid).At(0));
            return new(OnGrid(grid, [.. tables]), NoiseTable.Source, table.Observable);
        }

        if (choice is SentNoise sent)
        {
            throw new InvalidInputException(
                "noise", $"it names the observation '{sent.Observation}', which only the pipeline has", "Give the table with --psd.");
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

    public static double[] OnGrid(FrequencyGrid grid, Func<double, double>[] curves)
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
