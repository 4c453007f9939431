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

    /// <summary>Below one cycle in the window a curve is taken as level: a built-in one has no finite power there.</summary>
    private static NoiseSurface Tabulate(double[] times, IReadOnlyList<Func<double, double>> curves, SignalLayout layout) =>
        NoiseSurface.Tabulate(times, curves, 1 / layout.Grid.DurationSeconds, 0.5 / layout.Sampling!.StepSeconds);
}
