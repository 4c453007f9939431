using System.Numerics;
using System.Numerics.Tensors;
using Wavemend.Contracts.Candidates;
using Wavemend.Contracts.Observations;
using Wavemend.Inference;
using Wavemend.Inference.Jobs;
using Wavemend.Numerics;
using Wavemend.Numerics.Algebra;
using Wavemend.Observations;
using Wavemend.Runtime.Models;
using Wavemend.Runtime.Planning;
using Wavemend.Waveforms.Noise;
using Wavemend.Waveforms.Signals;

namespace Wavemend.Cli.Simulation;

/// <summary>How a source is to be observed.</summary>
/// <param name="StepSeconds">The step of a time series; null gives a spectrum.</param>
internal sealed record Recording(double DurationSeconds, double? StepSeconds = null, bool HasNoise = true);

/// <summary>
/// The accurate model's signal in Gaussian noise, and the candidate that a search with the approximate model would report.
/// </summary>
internal sealed record SimulatedSource(DataTable Data, Candidate Candidate, double Snr)
{
    /// <param name="source">Its estimate is the truth. Its band, channels, noise, gaps and seed are those of the data.</param>
    public static SimulatedSource Make(Candidate source, Recording recording, ModelCatalogue catalogue, Workbench bench)
    {
        source = TdiDefaults.Of(null, source)?.Complete(source) ?? source;
        source = source with { Truth = source.Estimate, Noise = source.Noise ?? new NamedNoise(NoiseCurves.Default) };
        var plan = JobPlan.Of(source, catalogue);
        var (grid, sampling) = Layout(source, recording);
        var channels = source.Channels ?? Observation.LisaChannels;
        var layout = new SignalLayout(grid, channels, sampling);
        var isRaw = sampling is not null && (source.Gaps.Count > 0 || source.Noise.Changes);
        var raw = isRaw ? SeriesDensity.Of(source.Noise, layout) : null;
        var densities = raw?.Mean ?? GridNoise.Of(source.Noise, grid, channels);
        plan.Models.CheckObservable(densities.Observable);

        bench.Report(new StageProgress("Making the signal"));
        var signal = new Spectrum(grid, channels, new Complex[layout.SpectrumLength]);
        plan.Models.Accurate.CheckedFor(layout).Generate(plan.Models.Estimate, signal.Values);
        var clean = sampling is null ? SpectrumTables.InFrequency(signal) : SpectrumTables.InTime(signal, sampling);
        var table = !recording.HasNoise ? clean
            : raw is not null ? WithRawNoise(clean, raw, sampling!, source.Seed)
            : WithPeriodicNoise(signal, densities.Values, sampling, source.Seed);
        table = isRaw ? WithGaps(table, source) : table;

        // The search sees the data as infer will, through the window, the taper and the gaps.
        var seen = plan.Assemble(plan.Observe(table));
        var bins = sampling is null ? signal.Values : Selection.Of(clean, source).Transform().Values;
        var fit = CandidateSearch.BestFit(seen.Job, bins, bench);
        var estimate = plan.Parameters.Zip(fit).ToDictionary(pair => pair.First.Name, pair => pair.Second);
        var whitened = isRaw
            ? seen.Job.Templates.Whitening.Whiten(bins)
            : new StationaryWhitening(grid, densities.Values).Whiten(signal.Values);
        return new(table, source with { Estimate = estimate }, TensorPrimitives.Norm<double>(whitened));
    }

    /// <summary>With gaps or changing noise, the noise has its curve's level at all frequencies, as raw data do.</summary>
    private static DataTable WithRawNoise(DataTable clean, SeriesDensity density, TimeSampling sampling, long seed) => new(
    [
        clean.Columns[0],
        .. clean.Columns.Skip(1).Zip(density.Channels, (column, surface) =>
        {
            var random = new RandomStream(seed, $"injected noise in {column.Name}");
            return column with { Values = column.Values + SeriesNoiseMaker.Draw(surface, clean.Rows, sampling.StepSeconds, random) };
        }),
    ]);

    /// <summary>The table with NaN in the candidate's gaps.</summary>
    private static DataTable WithGaps(DataTable table, Candidate source)
    {
        var part = Selection.Of(table, source with { Window = null });
        var recorded = RecordedSeries.Of(part, source.Gaps).Channels;
        return new([table.Columns[0], .. part.Layout.Channels.Zip(recorded, (name, samples) => new DataColumn(name, samples))]);
    }

    private static DataTable WithPeriodicNoise(Spectrum signal, double[] densities, TimeSampling? sampling, long seed)
    {
        var noise = Noise(signal.Grid, densities, new RandomStream(seed, "injected noise"));
        var data = signal with { Values = [.. signal.Values.Zip(noise, Complex.Add)] };
        return sampling is null
            ? SpectrumTables.InFrequency(data)
            : SpectrumTables.InTime(WithNoiseOutsideBand(data, densities, sampling, seed), sampling);
    }

    private static (FrequencyGrid Grid, TimeSampling? Sampling) Layout(Candidate source, Recording recording)
    {
        var band = source.Band
            ?? throw new InvalidInputException("band_hz", "a simulation needs a band", "Give --band, or band_hz in the candidate.");
        var (duration, step) = (recording.DurationSeconds, recording.StepSeconds);
        if (duration <= 0 || step <= 0)
        {
            throw new InvalidInputException(
                duration <= 0 ? "--duration" : "--step", "it is not above 0", "Give a number of seconds above 0.");
        }

        var rows = Math.Round(duration / step ?? Math.Ceiling(band.HighHz * duration) + 1);
        DataTable.CheckSize("--duration", (long)rows, 1 + 2 * (source.Channels ?? Observation.LisaChannels).Count);
        return step is { } seconds
            ? (Selection.GridOf((int)rows, seconds, band), new(source.Window?.StartSeconds ?? 0, seconds, TaperFraction: 0))
            : (Selection.Within(new(duration, 0, (int)rows), band), null);
    }

    private static Complex[] Noise(FrequencyGrid grid, double[] densities, RandomStream random) =>
        new StationaryWhitening(grid, densities).Colour(random.Gaussians(2 * densities.Length));

    /// <summary>A time series has noise at all frequencies. Outside the band it keeps the level of the band's nearer edge.</summary>
    private static Spectrum WithNoiseOutsideBand(Spectrum data, double[] densities, TimeSampling sampling, long seed)
    {
        var (band, whole) = (data.Grid, Selection.GridOf(sampling.SampleCount(data.Grid), sampling.StepSeconds, null));
        var offset = band.FirstBin - whole.FirstBin;
        double[] levels = [.. densities.Chunk(band.Bins).SelectMany(channel =>
            Enumerable.Range(-offset, whole.Bins).Select(k => channel[Math.Clamp(k, 0, band.Bins - 1)]))];
        var wide = new Spectrum(whole, data.Channels, Noise(whole, levels, new RandomStream(seed, "injected noise outside the band")));
        for (var c = 0; c < data.Channels.Count; c++)
        {
            data.Channel(c).CopyTo(wide.Channel(c)[offset..]);
        }

        return wide;
    }
}
