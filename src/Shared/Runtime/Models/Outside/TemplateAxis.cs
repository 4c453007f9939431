using System.Numerics;
using System.Runtime.InteropServices;
using Wavemend.Contracts;
using Wavemend.Waveforms.Signals;

namespace Wavemend.Runtime.Models.Outside;

/// <summary>Where an outside model is asked for its values, and how they become the data's bins.</summary>
/// <param name="Asked">The bins that the model gives or, in time, that its samples are for.</param>
/// <param name="Sampling">Null if the model's bins are the data's as they are.</param>
internal sealed record TemplateAxis(FrequencyGrid Grid, FrequencyGrid Asked, TimeSampling? Sampling, bool InTime)
{
    /// <summary>
    /// A taper of fraction α mixes into each bin those k away, with a weight of about 1/(πk·(αk)²). From 30/α bins away, that is
    /// 1e-5 at most.
    /// </summary>
    private const double TaperReach = 30;

    /// <summary>How far, in samples, a duration may lie from a whole number of steps: far above rounding, and far below a slip.</summary>
    private const double SampleTolerance = 1e-3;

    private readonly Lazy<TaperedBins> taper = new(() => new(Sampling!, Asked, Grid));

    /// <summary>The length of one channel: a number for each sample, or two for each bin.</summary>
    public int Numbers => InTime ? Sampling!.SampleCount(Grid) : 2 * Asked.Bins;

    /// <summary>A model in frequency. To share a taper it gives some bins beyond the band, and goes the data's way.</summary>
    public static TemplateAxis InFrequency(FrequencyGrid grid, TimeSampling? sampling)
    {
        if (sampling is not { TaperFraction: > 0 })
        {
            return new(grid, grid, Sampling: null, InTime: false);
        }

        // Inspirals grow without bound towards 0 Hz, so the margin ends an octave below the band.
        var reach = Math.Ceiling(TaperReach / sampling.TaperFraction);
        var first = (int)Math.Max(grid.FirstBin / 2 + 1, grid.FirstBin - reach);
        var last = (int)Math.Min((sampling.SampleCount(grid) - 1) / 2, grid.FirstBin + grid.Bins - 1 + reach);
        return new(grid, grid with { FirstBin = first, Bins = last - first + 1 }, sampling, InTime: false);
    }

    /// <summary>A model in time.</summary>
    /// <param name="stepSeconds">The step at which the data were sampled.</param>
    /// <exception cref="InvalidInputException">The data's spectrum cannot have come from that step.</exception>
    public static TemplateAxis InSamples(FrequencyGrid grid, TimeSampling? sampling, double stepSeconds)
    {
        var samples = grid.DurationSeconds / stepSeconds;
        var cause = samples is not (>= 1 and <= Limits.Rows) ? $"it makes {samples:G3} samples, and the limit is {Limits.Rows}"
            : Math.Abs(samples - Math.Round(samples)) > SampleTolerance ? $"{grid.DurationSeconds} s are not a whole number of steps"
            : 2.0 * (grid.FirstBin + grid.Bins - 1) > Math.Round(samples) ? $"it is too long for frequencies up to {grid.HighHz:G4} Hz"
            : null;
        return cause is null
            ? new(grid, grid, sampling ?? new(EpochSeconds: 0, stepSeconds, TaperFraction: 0), InTime: true)
            : throw new InvalidInputException($"options.{OutsideOptions.SampleStep}", cause, "Give the data's own sample step.");
    }

    /// <summary>The time or frequency of one of a channel's numbers, in words.</summary>
    public string Place(int number) => InTime ? $"{number * Sampling!.StepSeconds:G8} s" : $"{Asked.FrequencyHz(number / 2):G8} Hz";

    public void ToBins(ReadOnlySpan<double> channel, Span<Complex> bins)
    {
        if (Sampling is null)
        {
            MemoryMarshal.Cast<double, Complex>(channel).CopyTo(bins);
        }
        else if (InTime)
        {
            TimeSeriesTransform.ToSpectrum(channel, Sampling, Grid, bins);
        }
        else
        {
            taper.Value.Apply(MemoryMarshal.Cast<double, Complex>(channel), bins);
        }
    }
}
