using Wavemend.Waveforms.Signals;

namespace Wavemend.Waveforms.Emri.Synthesis;

/// <summary>The samples whose transform the data are: t = j·dt for j = 0 … N − 1, where N·dt is the grid's duration.</summary>
internal sealed class Cadence
{
    /// <summary>The step of Liu, Li and Chua (arXiv:2307.07233), for a spectrum that comes with no word of its sampling.</summary>
    private const double UsualStepSeconds = 5;

    /// <summary>That step is shortened if need be, to give the band's highest frequency this many samples a cycle.</summary>
    private const double SamplesPerCycle = 4;

    private readonly TimeSampling? sampling;
    private readonly double taperSpanSeconds;

    /// <param name="stepSeconds">Moved to the nearest step that divides the duration.</param>
    /// <exception cref="InvalidInputException">Samples at this step do not reach the top of the band.</exception>
    public Cadence(FrequencyGrid grid, TimeSampling? sampling, double? stepSeconds)
    {
        var asked = stepSeconds ?? sampling?.StepSeconds ?? Math.Min(UsualStepSeconds, 1 / (SamplesPerCycle * grid.HighHz));
        Samples = (long)Math.Max(1, Math.Round(grid.DurationSeconds / asked));
        StepSeconds = grid.DurationSeconds / Samples;
        this.sampling = sampling;
        taperSpanSeconds = grid.DurationSeconds - (sampling?.StepSeconds ?? 0);
        if (2 * (grid.FirstBin + (grid.Bins - 1L)) > Samples)
        {
            throw new InvalidInputException(
                "options.sample_step_s",
                $"samples {asked} s apart hold nothing above {0.5 / asked:G6} Hz, but the band reaches {grid.HighHz:G6} Hz",
                $"Give the step at which the data were sampled, at most {0.5 / grid.HighHz:G6} s, or narrow the band.");
        }
    }

    public long Samples { get; }

    public double StepSeconds { get; }

    public double LastSeconds => (Samples - 1) * StepSeconds;

    /// <summary>The length of each of the taper's two ramps.</summary>
    public double TaperSeconds => (sampling?.TaperFraction ?? 0) * taperSpanSeconds / 2;

    /// <summary>When the taper starts to fall.</summary>
    public double TaperFallSeconds => taperSpanSeconds - TaperSeconds;

    public double Taper(double seconds) => sampling?.Taper(seconds, taperSpanSeconds) ?? 1;
}
