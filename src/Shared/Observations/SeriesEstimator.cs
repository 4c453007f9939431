using System.Numerics;
using System.Numerics.Tensors;
using MathNet.Numerics.Statistics;
using Wavemend.Contracts.Candidates;
using Wavemend.Waveforms.Noise;
using Wavemend.Waveforms.Noise.Estimation;
using Wavemend.Waveforms.Signals;

namespace Wavemend.Observations;

/// <summary>Estimates the noise of a time series from all its samples, in the window and round it.</summary>
internal sealed class SeriesEstimator
{
    /// <summary>This many samples are taken on each side of the window, at most. They bring the scatter below a percent.</summary>
    public const int Margin = 1 << 22;

    private readonly RecordedSeries recorded;
    private readonly int length;

    private SeriesEstimator(RecordedSeries recorded, int length, SignalLayout layout)
    {
        this.recorded = recorded;
        this.length = length;
        Layout = layout;
    }

    /// <summary>Without a band from the user, the analysis starts where the estimate does.</summary>
    public SignalLayout Layout { get; }

    /// <exception cref="InvalidInputException">The data are too few for an estimate in the band.</exception>
    public static SeriesEstimator For(Selection part, Candidate candidate)
    {
        var (recorded, step, grid) = (RecordedSeries.Of(part, candidate.Gaps, Margin), part.Sampling!.StepSeconds, part.Grid);
        var length = recorded.Channels.Min(samples => Periodograms.LengthFor(samples, grid.LowHz * step));
        if (length == 0)
        {
            throw new InvalidInputException(
                "noise",
                $"{recorded.Channels.Min(samples => samples.Count(double.IsFinite))} samples are too few for a Welch estimate",
                $"Give at least {Periodograms.FewestSamples} with no gap, or a curve with --psd or --asd.");
        }

        var lowHz = Periodograms.FirstBin / (length * step);
        if (grid.LowHz < lowHz)
        {
            grid = candidate.Band is null or { LowHz: 0 }
                ? Selection.GridOf(recorded.Window.Count, step, new(lowHz, grid.HighHz))
                : throw new InvalidInputException(
                    "band_hz",
                    $"it starts at {candidate.Band?.LowHz} Hz, but these data give a Welch estimate only from {lowHz} Hz",
                    "Raise the band, give more data, or give a curve with --psd or --asd.");
        }

        return new(recorded, length, new(grid, part.Layout.Channels, part.Sampling));
    }

    /// <summary>A stated density, raised outside the band to what the data hold there. Null if they are too few to tell.</summary>
    public static SeriesDensity? RaisedOutsideBand(SeriesDensity stated, RecordedSeries recorded, SignalLayout layout)
    {
        var (grid, step) = (layout.Grid, layout.Sampling!.StepSeconds);
        var raised = new List<NoiseSurface>();
        foreach (var (density, samples) in stated.Channels.Zip(recorded.Channels))
        {
            var length = Periodograms.LengthFor(samples, grid.LowHz * step);
            if (length == 0 || NoiseEstimate.Of(samples, recorded.Window, [], length, step, grid) is not { } estimate)
            {
                return null;
            }

            raised.Add(Raised(density, estimate.Density, grid));
        }

        var source = $"{stated.Mean.Source}, raised outside the band to what the data hold";
        return new(raised, stated.Mean with { Source = source });
    }

    /// <param name="signal">The spectrum to take out of the window first. Any taper is in it.</param>
    public SeriesDensity Estimate(Complex[] signal)
    {
        var (grid, sampling) = (Layout.Grid, Layout.Sampling!);
        var estimates = recorded.Channels.Select((samples, c) =>
        {
            var own = TimeSeriesTransform.ToSamples(signal.AsSpan(c * grid.Bins, grid.Bins), grid, recorded.Window.Count);
            var window = samples.AsSpan(recorded.Window.Start, own.Length);
            TensorPrimitives.Subtract(window, own, window);
            return NoiseEstimate.Of(samples, recorded.Window, own, length, sampling.StepSeconds, grid) ?? throw new InvalidInputException(
                Layout.Channels[c], "the channel holds no noise to estimate", "Name a curve under noise, or give one with --psd or --asd.");
        }).ToList();
        var power = estimates.Sum(estimate => estimate.SignalPower);
        var change = estimates.TrueForAll(estimate => estimate.Density.IsSteady) ? "" : ", which follows a change in time";
        var source = $"a Welch estimate from {estimates.Min(one => one.Segments)} segments of {length * sampling.StepSeconds:G6} s{change}";
        return SeriesDensity.Of(estimates.ConvertAll(estimate => estimate.Density), grid, source) with
        {
            Error = power > 0 ? Math.Sqrt(estimates.Sum(one => Math.Pow(one.SignalPower / power * one.SignalError, 2))) : 0,
        };
    }

    private static NoiseSurface Raised(NoiseSurface stated, NoiseSurface estimate, FrequencyGrid grid)
    {
        var (measured, mean) = (estimate.Mean(grid.DurationSeconds), stated.Mean(grid.DurationSeconds));
        bool IsInBand(double f) => f >= grid.LowHz && f <= grid.HighHz;

        // A density that is too low everywhere must stay so, for the checks to name the cause.
        var scale = Math.Max(1, Enumerable.Range(0, 101).Select(i => grid.FrequencyHz((int)((grid.Bins - 1L) * i / 100)))
            .Select(f => measured.At(f) / mean.At(f)).Median());
        double[] frequencies =
            [.. stated.FrequenciesHz.Union(estimate.FrequenciesHz.Where(f => !IsInBand(f))).Union([grid.LowHz, grid.HighHz]).Order()];
        return new(stated.TimesSeconds, frequencies, Array.ConvertAll(stated.TimesSeconds, seconds =>
        {
            var curve = stated.At(seconds);
            return Array.ConvertAll(frequencies, f => IsInBand(f) ? curve(f) : Math.Max(curve(f), measured.At(f) / scale));
        }));
    }
}
