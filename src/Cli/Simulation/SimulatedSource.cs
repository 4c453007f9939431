using System.Numerics;
using System.Numerics.Tensors;
using Wavemend.Contracts.Candidates;
using Wavemend.Contracts.Observations;
using Wavemend.Inference;
using Wavemend.Inference.Jobs;
using Wavemend.Numerics;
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
    /// <param name="source">Its estimate is the truth. Its band, channels, noise and seed are those of the data.</param>
    public static SimulatedSource Make(Candidate source, Recording recording, ModelCatalogue catalogue, Workbench bench)
    {
        source = TdiDefaults.Of(null, source)?.Complete(source) ?? source;
        source = source with { Truth = source.Estimate, Noise = source.Noise ?? new NamedNoise(NoiseCurves.Default) };
        var plan = JobPlan.Of(source, catalogue);
        var (grid, sampling) = Layout(source, recording);
        var channels = source.Channels ?? Observation.LisaChannels;
        var densities = GridNoise.Of(source.Noise, grid, channels);
        plan.Models.CheckObservable(densities.Observable);

        bench.Report(new StageProgress("Making the signal"));
        var signal = new Spectrum(grid, channels, new Complex[densities.Values.Length]);
        plan.Models.Accurate.CheckedFor(new(grid, channels, sampling)).Generate(plan.Models.Estimate, signal.Values);
        var whitening = new StationaryWhitening(grid, densities.Values);
        var noise = recording.HasNoise
            ? Noise(grid, densities.Values, new RandomStream(source.Seed, "injected noise"))
            : new Complex[signal.Values.Length];
        var data = signal with { Values = [.. signal.Values.Zip(noise, Complex.Add)] };
        var table = Table(
            sampling is not null && recording.HasNoise ? WithNoiseOutsideBand(data, densities.Values, sampling, source.Seed) : data);

        // The search sees the data as infer will, through the window and the taper.
        var seen = plan.Assemble(Observation.From(table, source));
        var fit = CandidateSearch.BestFit(seen.Job, Observation.From(Table(signal), source).Data.Values, bench);
        var estimate = plan.Parameters.Zip(fit).ToDictionary(pair => pair.First.Name, pair => pair.Second);
        return new(table, source with { Estimate = estimate }, TensorPrimitives.Norm<double>(whitening.Whiten(signal.Values)));

        DataTable Table(Spectrum spectrum) =>
            sampling is null ? SpectrumTables.InFrequency(spectrum) : SpectrumTables.InTime(spectrum, sampling);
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
