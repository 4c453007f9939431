using Wavemend.Contracts.Candidates;
using Wavemend.Waveforms.Noise;
using Wavemend.Waveforms.Signals;

namespace Wavemend.Observations;

/// <summary>The noise of a time series at all its frequencies and times.</summary>
/// <param name="Channels">Their times count from the window's first sample.</param>
/// <param name="Mean">Their means over the window, in the band.</param>
internal sealed record SeriesDensity(IReadOnlyList<NoiseSurface> Channels, GridNoise Mean)
{
    /// <summary>See <see cref="WhitenedLayout.DensityError"/>.</summary>
    public double? Error { get; init; }

    /// <summary>The densities of a built-in or a tabulated curve.</summary>
    /// <param name="choice">Null takes the default curve.</param>
    public static SeriesDensity Of(NoiseChoice? choice, SignalLayout layout)
    {
        var (grid, sampling) = (layout.Grid, layout.Sampling!);
        if (choice is TabulatedNoise table)
        {
            var surfaces = layout.Channels.Select(channel => NoiseTable.During(table, channel, grid, sampling));
            return Of([.. surfaces], grid, NoiseTable.Source, table.Observable);
        }

        if (choice is NamedNoise { Changes: true } yearly)
        {
            return Yearly(yearly.Name, layout);
        }

        var steady = GridNoise.Of(choice, grid, layout.Channels);
        var name = (choice as NamedNoise)?.Name ?? NoiseCurves.Default;
        var curves = layout.Channels.Select(channel => NoiseCurves.Of(name, channel, grid.DurationSeconds).Total);
        return new([.. curves.Select(curve => Tabulate([0], [curve], layout))], steady);
    }

    public static SeriesDensity Of(IReadOnlyList<NoiseSurface> channels, FrequencyGrid grid, string source, string? observable = null)
    {
        var means = channels.Select(Func<double, double> (channel) => channel.Mean(grid.DurationSeconds).At);
        return new(channels, new(GridNoise.OnGrid(grid, [.. means]), source, observable));
    }

    /// <summary>The year counts from 0 on the data's own clock.</summary>
    private static SeriesDensity Yearly(string name, SignalLayout layout)
    {
        const double Step = YearlyForeground.StepSeconds;
        var (epoch, duration) = (layout.Sampling!.EpochSeconds, layout.Grid.DurationSeconds);
        var first = Math.Floor(epoch / Step);
        double[] weeks = [.. Enumerable.Range(0, (int)(Math.Ceiling((epoch + duration) / Step) - first) + 1).Select(i => first + i)];
        var curves = layout.Channels.Select(channel => NoiseCurves.Of(name[..^YearlyForeground.Suffix.Length], channel, duration)).ToList();
        var surfaces = curves.Zip(layout.Channels.Select(YearlyForeground.Factors), (curve, factors) => Tabulate(
            Array.ConvertAll(weeks, week => week * Step - epoch),
            [.. weeks.Select(week => factors[(int)(week - factors.Length * Math.Floor(week / factors.Length))])
                .Select(Func<double, double> (factor) => f => curve.Instrument(f) + factor * curve.Foreground!(f))],
            layout));
        return Of([.. surfaces], layout.Grid, $"the noise curve '{name}'", curves[0].Observable);
    }

    /// <summary>Below one cycle in the window a curve is taken as level: a built-in one has no finite power there.</summary>
    private static NoiseSurface Tabulate(double[] times, IReadOnlyList<Func<double, double>> curves, SignalLayout layout) =>
        NoiseSurface.Tabulate(times, curves, 1 / layout.Grid.DurationSeconds, 0.5 / layout.Sampling!.StepSeconds);
}
