using System.Numerics;
using System.Runtime.InteropServices;
using Wavemend.Contracts.Candidates;
using Wavemend.Contracts.Observations;
using Wavemend.Numerics.Algebra;
using Wavemend.Waveforms.Noise;
using Wavemend.Waveforms.Noise.Series;
using Wavemend.Waveforms.Signals;

namespace Wavemend.Observations;

/// <summary>Makes an <see cref="Observation"/> of a time series: finds its gaps and its noise, and whitens it.</summary>
/// <param name="observable">What the data say that they measure.</param>
/// <param name="expected">Makes the signal at the candidate's estimate.</param>
/// <param name="beyond">Each makes a signal that the data may hold outside the band.</param>
internal sealed class SeriesReading(
    Selection part,
    Candidate candidate,
    string? observable,
    Func<SignalLayout, Complex[]> expected,
    IReadOnlyList<Func<SignalLayout, Complex[]>> beyond)
{
    /// <summary>Outside the band, the data contradict a density if they hold this many times its power, and this many σ more.</summary>
    private const double ExcessFactor = 2, ExcessSigmas = 10;

    private readonly RecordedSeries recorded = RecordedSeries.Of(part, candidate.Gaps);

    /// <summary>Made once, though several densities may be tried.</summary>
    private readonly Dictionary<FrequencyGrid, List<Spectrum[]>> outOfBand = [];

    public Observation Read()
    {
        var layout = new SignalLayout(part.Grid, part.Layout.Channels, part.Sampling);
        if (candidate.Noise is not (null or NamedNoise { Name: NamedNoise.Welch }))
        {
            return WithStated(SeriesDensity.Of(candidate.Noise, layout), layout, expected(layout));
        }

        // A curve that fits is better than an estimate, which scatters.
        var mayBeStrain = !layout.Channels.Except(Observation.LisaChannels).Any() && Observables.AllowsStrain(observable);
        var defaults =
            mayBeStrain ? [new NamedNoise(NoiseCurves.Default)] : TdiDefaults.Of(observable, candidate)?.CurvesFor(layout.Channels);
        var atEstimate = new Lazy<Complex[]>(() => expected(layout));
        foreach (var curve in candidate.Noise is null ? defaults ?? [] : [])
        {
            var withDefault = WithStated(SeriesDensity.Of(curve, layout), layout, atEstimate.Value);
            if (NoiseCheck.FitsClosely(withDefault) && !NoiseCheck.IsFarAboveAnywhere(withDefault, atEstimate.Value))
            {
                return withDefault;
            }
        }

        var estimator = SeriesEstimator.For(part, candidate);
        var signal = expected(estimator.Layout);
        return With(estimator.Estimate(signal), estimator.Layout, signal).Observation;
    }

    /// <summary>
    /// Gaps and open ends carry noise into the band from outside it, so the density must hold there too. Users' tables often stop at the
    /// band, and then the data themselves must tell.
    /// </summary>
    private Observation WithStated(SeriesDensity density, SignalLayout layout, Complex[] signal)
    {
        var (observation, isContradicted) = With(density, layout, signal);
        return isContradicted && SeriesEstimator.RaisedOutsideBand(density, recorded, layout) is { } raised
            ? With(raised, layout, signal).Observation
            : observation;
    }

    private (Observation Observation, bool IsContradicted) With(SeriesDensity density, SignalLayout layout, Complex[] signal)
    {
        var (grid, sampling) = (layout.Grid, layout.Sampling!);
        var data = new Spectrum(grid, layout.Channels, new Complex[layout.SpectrumLength]);
        foreach (var (c, samples) in recorded.Channels.Index())
        {
            TimeSeriesTransform.ToSpectrum(samples, sampling, grid, data.Channel(c));
        }

        var plain = Observation.Of(data, sampling, observable, density.Mean) with { DensityError = density.Error };
        var isTapered = sampling.TaperFraction > 0;
        var noise = new SeriesNoise(
            recorded.Window.Count, sampling.StepSeconds, [.. density.Channels.Select((one, c) => new ChannelNoise(one, recorded.Gaps(c)))])
        {
            Ends = isTapered ? TemplateEnds.Quiet : EndsOf(plain.Whitening.Whiten(signal), grid.Bins),
            DensityError = density.Error,
        };
        var isSimple = noise.Channels.All(channel => channel.Gaps.Count == 0 && channel.Density.IsSteady);
        if (isSimple && isTapered)
        {
            return (plain, false);
        }

        var series = SeriesWhitening.Of(
            noise,
            layout,
            isTapered ? [.. recorded.Channels.Select(Tapered)] : recorded.Channels,
            new(new(grid, layout.Channels, signal), OutOfBand(layout)));
        var outside = noise.Samples - 2 * grid.Bins;
        var isContradicted = Enumerable.Range(0, layout.Channels.Count).Any(c => HasExcessOutsideBand(series, c, outside));

        // White noise has no memory, so open ends leave its bins independent.
        var needsNoMore = isSimple && noise.Ends != TemplateEnds.Onset && noise.Channels.All(channel => channel.Density.IsWhite);
        return (needsNoMore ? plain : plain with { Series = new(noise, series) }, isContradicted);
    }

    private List<Spectrum[]> OutOfBand(SignalLayout layout) => outOfBand.TryGetValue(layout.Grid, out var made)
        ? made
        : outOfBand[layout.Grid] = OutOfBandSignals.Widened(layout) is { } wide
            ? [.. beyond.SelectMany(signal => OutOfBandSignals.SidesOf(new(wide.Grid, wide.Channels, signal(wide)), layout.Grid))]
            : [];

    private static bool HasExcessOutsideBand(WhitenedSeries series, int channel, int outside)
    {
        var layout = series.Whitening.Layout;
        var start = 2 * (channel * layout.Bins + layout.Band.Start);
        var inside = series.Data[start..(start + 2 * layout.Band.Count)].NormSquared;

        // The two powers are taken on different grids, and agree to a percent.
        return series.FullRatePowers[channel] - 1.01 * inside > ExcessFactor * outside + ExcessSigmas * Math.Sqrt(2.0 * outside + 100);
    }

    /// <summary>
    /// Looks at the whitened template's samples on both sides of where the window's end meets its start. Whatever is wrong there
    /// moves the fit by at most their power over the signal-to-noise ratio, in σ.
    /// </summary>
    private static TemplateEnds EndsOf(double[] whitened, int bins)
    {
        const int Near = 8;
        const double TolerableSigmas = 0.05, OnsetRatio = 10;
        double PowerAt(int sample)
        {
            var (turn, power) = (Complex.FromPolarCoordinates(1, Math.Tau * sample / bins), 0.0);
            for (var start = 0; start < whitened.Length / 2; start += bins)
            {
                var (sum, phase) = (Complex.Zero, Complex.One);
                foreach (var bin in MemoryMarshal.Cast<double, Complex>(whitened.AsSpan()).Slice(start, bins))
                {
                    sum += bin * phase;
                    phase *= turn;
                }

                power += Math.Pow(sum.Magnitude, 2) / bins;
            }

            return power;
        }

        var powers = ArrayAlgebra.Tabulate(2 * Near, i => PowerAt(i - Near));
        return !(powers.Sum() > TolerableSigmas * whitened.Norm) ? TemplateEnds.Quiet
            : powers[(Near + 2)..].Sum() > OnsetRatio * powers[..(Near - 1)].Sum() ? TemplateEnds.Onset
            : TemplateEnds.Cut;
    }

    private double[] Tapered(double[] samples)
    {
        var step = part.Sampling!.StepSeconds;
        return ArrayAlgebra.Tabulate(samples.Length, j => samples[j] * part.Sampling.Taper(j * step, (samples.Length - 1) * step));
    }
}
