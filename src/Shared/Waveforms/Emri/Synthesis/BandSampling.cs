using Wavemend.Numerics.Fourier;
using Wavemend.Waveforms.Signals;

namespace Wavemend.Waveforms.Emri.Synthesis;

/// <summary>
/// The model's own time grid: K complex samples over the data's duration, just enough for the band. Bin k of the data is then
/// entry k mod K of one fast transform, whatever the data's own length and step.
/// </summary>
/// <param name="Length">K.</param>
internal readonly record struct BandSampling(FrequencyGrid Grid, int Length)
{
    /// <summary>The room for the pass band's edges. With less, the fades at the ends grow long and the edges hard to fit.</summary>
    private const double PlannedSlackHz = 1e-3;

    /// <summary>A grid serves other sources until they leave it this little, so that K is the same all around the reference.</summary>
    private const double LeastSlackHz = 0.75e-3;

    /// <summary>Beyond the band itself, this many samples take half a gigabyte.</summary>
    private const int MostGuardSamples = 1 << 24;

    public double SpacingSeconds => Grid.DurationSeconds / Length;

    /// <summary>The gap between the band and its first alias.</summary>
    public double GuardHz => (Length - (Grid.Bins - 1)) / Grid.DurationSeconds;

    /// <param name="spreadHz">The largest ν of the source.</param>
    /// <exception cref="InvalidInputException">The source precesses too fast for any grid of a tolerable size.</exception>
    public static BandSampling For(FrequencyGrid grid, double spreadHz)
    {
        var guardSamples = Math.Ceiling(grid.DurationSeconds * (2 * spreadHz + PlannedSlackHz));
        return guardSamples <= MostGuardSamples
            ? new(grid, FftLength.AtLeast(grid.Bins + (int)guardSamples))
            : throw new InvalidInputException(
                "M",
                $"the orbit precesses at up to {spreadHz / 2:G3} Hz, which takes {guardSamples:G3} samples over these data",
                $"The model takes at most {MostGuardSamples}: give a larger mass, or analyse a shorter window.");
    }

    /// <summary>This grid if it is fine enough for the source, and otherwise one that is.</summary>
    public BandSampling Serving(double spreadHz) => PassBand(spreadHz).SlackHz >= LeastSlackHz ? this : For(Grid, spreadHz);

    public PassBand PassBand(double spreadHz) => new(Grid.LowHz, Grid.HighHz, GuardHz - 2 * spreadHz);
}
